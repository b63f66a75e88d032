package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Turns one frame's bands into the bytes to send: in order, and off the GL thread. */
public final class BandEncoder {
  /** Bytes to send. The owner closes it once they have been copied. */
  public record Piece(ByteBuffer bytes, Runnable release) implements AutoCloseable {
    @Override
    public void close() {
      release.run();
    }
  }

  private final FrameEncoder.Spec spec;
  private final Executor executor;
  private final Cancellation cancellation;
  private final Timings timings;
  private final BlankCheck blankCheck;
  private CompletableFuture<?> earlier = CompletableFuture.completedFuture(true);
  private @Nullable FrameEncoder encoder;

  public BandEncoder(
      FrameEncoder.Spec spec,
      Executor executor,
      Cancellation cancellation,
      Timings timings,
      BlankCheck blankCheck) {
    this.spec = spec;
    this.executor = executor;
    this.cancellation = cancellation;
    this.timings = timings;
    this.blankCheck = blankCheck;
  }

  /** Takes over the next band. The call's thread calls this. */
  public CompletableFuture<Piece> encode(CompletableFuture<Lease> band) {
    CompletableFuture<Piece> piece;
    if (spec.format() == OutputFormat.RAW) {
      // The client is sent the mapped memory itself.
      piece = band.thenApply(lease -> new Piece(lease.bytes(), lease::close));
    } else {
      piece = band.thenCombineAsync(earlier, (lease, done) -> compress(lease), executor);
      piece.whenComplete(
          (bytes, thrown) -> {
            if (thrown != null) {
              band.thenAccept(Lease::close);
            }
          });
      earlier = piece;
    }
    return piece;
  }

  /** Frees the encoder when the bands so far are through. The call's thread calls this. */
  public void finish() {
    earlier.whenComplete(
        (bytes, thrown) -> {
          if (encoder != null) {
            encoder.close();
          }
        });
  }

  private Piece compress(Lease band) {
    try (band) {
      cancellation.check();
      long start = System.nanoTime();
      blankCheck.see(band.bytes());
      if (encoder == null) {
        encoder = FrameEncoder.open(spec);
      }
      NativeBytes bytes = encoder.encode(band.bytes());
      timings.addSince(Stage.ENCODE, start);
      return new Piece(bytes.buffer(), bytes::close);
    }
  }
}
