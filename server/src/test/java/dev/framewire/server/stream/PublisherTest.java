package dev.framewire.server.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Receipt;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.View;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** A stream's frames as a {@link Flow.Publisher}. */
class PublisherTest {
  private static final View VIEW = View.of(8, 8);

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @Test
  void withEveryFrameTheStreamWaitsForDemandAndDropsNone() {
    var subscriber = new Subscriber();
    try (RenderStream stream = Rig.GL.open(VIEW)) {
      stream.frames().subscribe(subscriber);
      Receipt last = stream.draw();
      for (int i = 1; i < 20; i++) {
        stream.setView(VIEW.withBackground(i));
        last = stream.draw();
      }
      subscriber.request(3);
      subscriber.screen.first(frame -> frame.index() == 2);
      assertThat(subscriber.screen.frames()).hasSize(3);
      assertThat(last.toFuture()).isNotDone();
      subscriber.request(Long.MAX_VALUE);
    }
    subscriber.ended.join();
    assertThat(subscriber.screen.frames())
        .hasSize(20)
        .filteredOn(frame -> frame.index() > 0)
        .allMatch(frame -> frame.toImage().getRGB(7, 7) == (0xFF000000 | (int) frame.index()));
  }

  @Test
  void withTheNewestASlowSubscriberSkipsAndALateOneGetsThePresentPicture() {
    var screen = new Screen();
    var slow = new Subscriber();
    var late = new Subscriber();
    try (var stream = Rig.GL.client().emptyScene().openStream(StreamOptions.of(VIEW), screen)) {
      stream.frames().subscribe(slow);
      screen.showing(stream.setView(VIEW.withBackground(1)));
      StreamFrame last = screen.settled(stream.setView(VIEW.withBackground(2)));
      stream.frames().subscribe(late);
      for (Subscriber subscriber : List.of(slow, late)) {
        subscriber.request(5);
        assertThat(subscriber.screen.first(frame -> true)).isSameAs(last);
      }
    }
    CompletableFuture.allOf(slow.ended, late.ended).join();
  }

  @Test
  void aSubscriberThatLeavesOrMisbehavesHoldsNothingUp() {
    var leaving = new Subscriber();
    var wrong = new Subscriber();
    try (RenderStream stream = Rig.GL.open(VIEW)) {
      stream.frames().subscribe(leaving);
      stream.frames().subscribe(wrong);
      IntStream.range(0, 5).forEach(i -> stream.draw());
      leaving.subscription.join().cancel();
      wrong.request(0);
    }
    assertThatThrownBy(wrong.ended::join).hasCauseInstanceOf(IllegalArgumentException.class);
    assertThat(leaving.screen.frames()).isEmpty();
  }

  @Test
  void aListenerThatThrowsOrWaitsEndsTheStreamWithItsError() {
    var subscriber = new Subscriber();
    var self = new CompletableFuture<RenderStream>();
    Scene empty = Rig.GL.client().emptyScene();
    try (var stream = empty.openStream(Rig.everyFrame(VIEW), frame -> self.join().draw().await())) {
      self.complete(stream);
      stream.frames().subscribe(subscriber);
      assertThatThrownBy(stream.draw()::await).hasMessageContaining("callback cannot wait");
    }
    assertThatThrownBy(subscriber.ended::join).hasCauseInstanceOf(IllegalStateException.class);
  }

  private static final class Subscriber implements Flow.Subscriber<StreamFrame> {
    final Screen screen = new Screen();
    final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    void request(long count) {
      subscription.join().request(count);
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription.complete(given);
    }

    @Override
    public void onNext(StreamFrame frame) {
      screen.accept(frame);
    }

    @Override
    public void onError(Throwable error) {
      ended.completeExceptionally(error);
    }

    @Override
    public void onComplete() {
      ended.complete(true);
    }
  }
}
