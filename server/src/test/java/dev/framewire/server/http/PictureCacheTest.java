package dev.framewire.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.TestServer;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.schedule.Calls;
import dev.framewire.server.engine.schedule.Observer;
import dev.framewire.server.http.PictureCache.Picture;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PictureCacheTest {
  private final Calls calls = new Calls(Limits.DEFAULT, Observer.NONE);
  private final PictureCache cache = new PictureCache();

  @AfterEach
  void stop() {
    calls.close();
  }

  @Test
  void aWaitingRequestTakesOverWhenTheDrawingOnesClientGoes() {
    Picture picture = picture(1);
    var result = new CompletableFuture<Picture>();
    var waiter = new Thread(() -> result.complete(cache.get(calls.internal(), "a", () -> picture)));
    Supplier<Picture> abandoned =
        () -> {
          waiter.start();
          TestServer.eventually(
              () -> assertThat(waiter.getState()).isEqualTo(Thread.State.WAITING));
          throw new Failure(Reason.CANCELLED, "the client has gone");
        };
    assertThatThrownBy(() -> cache.get(calls.internal(), "a", abandoned))
        .hasMessageContaining("gone");
    assertThat(result.join()).isSameAs(picture);
  }

  @Test
  void theOldestPictureMakesRoom() {
    Picture large = picture(40 << 20);
    Picture small = picture(1);
    cache.get(calls.internal(), "a", () -> large);
    cache.get(calls.internal(), "b", () -> large);
    assertThat(cache.get(calls.internal(), "b", () -> small).body().capacity()).isEqualTo(40 << 20);
    assertThat(cache.get(calls.internal(), "a", () -> small).body().capacity()).isEqualTo(1);
  }

  private static Picture picture(int bytes) {
    return new Picture(new DefaultHttpHeaders(), ByteBuffer.allocate(bytes));
  }
}
