package dev.framewire.server.http;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.schedule.Call;
import io.netty.handler.codec.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest pictures of models in sources, by entity tag. Concurrent identical requests draw once,
 * and so do a video player's requests for ranges. Thread-safe.
 */
final class PictureCache {
  private static final long MAX_BYTES = 64 << 20;
  private static final int MAX_PICTURES = 256;

  /** A finished response. Nobody changes it. */
  record Picture(HttpHeaders headers, ByteBuffer body) {}

  private final Map<String, CompletableFuture<Picture>> drawing = new HashMap<>();
  private final Map<String, Picture> recent = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  /** Blocks on the call's thread. */
  Picture get(Call call, String tag, Supplier<Picture> draw) {
    while (true) {
      var own = new CompletableFuture<Picture>();
      CompletableFuture<Picture> shared = join(tag, own);
      if (shared == null) {
        return draw(tag, own, draw);
      }
      call.endTurn();
      try {
        return call.cancellation().await(shared);
      } catch (Failure e) {
        // If the client that was drawing it has gone, one of those that waited takes over.
        if (e.reason() != Reason.CANCELLED || call.cancellation().isCancelled()) {
          throw e;
        }
      }
    }
  }

  /** The picture that is there or on its way, or null if the caller has to draw it. */
  private synchronized @Nullable CompletableFuture<Picture> join(
      String tag, CompletableFuture<Picture> own) {
    Picture done = recent.get(tag);
    return done == null ? drawing.putIfAbsent(tag, own) : CompletableFuture.completedFuture(done);
  }

  private Picture draw(String tag, CompletableFuture<Picture> own, Supplier<Picture> draw) {
    try {
      Picture picture = draw.get();
      finish(tag, picture);
      own.complete(picture);
      return picture;
    } catch (RuntimeException | Error e) {
      finish(tag, null);
      own.completeExceptionally(e);
      throw e;
    }
  }

  private synchronized void finish(String tag, @Nullable Picture picture) {
    drawing.remove(tag);
    if (picture != null && picture.body().capacity() <= MAX_BYTES) {
      recent.put(tag, picture);
      bytes += picture.body().capacity();
    }
    Iterator<Picture> oldest = recent.values().iterator();
    while (bytes > MAX_BYTES || recent.size() > MAX_PICTURES) {
      bytes -= oldest.next().body().capacity();
      oldest.remove();
    }
  }
}
