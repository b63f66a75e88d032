package dev.framewire.server.stream;

import static dev.framewire.server.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Receipt;
import dev.framewire.client.StreamFrame;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Keeps every frame of a stream. */
final class Screen implements Consumer<StreamFrame> {
  private final List<StreamFrame> frames = new CopyOnWriteArrayList<>();

  @Override
  public void accept(StreamFrame frame) {
    frames.add(frame);
  }

  List<StreamFrame> frames() {
    return List.copyOf(frames);
  }

  /** Waits for the first frame that is wanted. */
  StreamFrame first(Predicate<StreamFrame> wanted) {
    eventually(() -> assertThat(frames).anyMatch(wanted));
    return frames.stream().filter(wanted).findFirst().orElseThrow();
  }

  StreamFrame showing(Receipt command) {
    command.await();
    return first(frame -> frame.command() >= command.number());
  }

  StreamFrame settled(Receipt command) {
    command.await();
    return first(frame -> frame.settled() && frame.command() >= command.number());
  }
}
