package dev.framewire.server.engine.frame;

import dev.framewire.server.codec.encode.FrameEncoder;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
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
  private final EncodeQueue queue;
  private final Timings timings;
  private final BlankCheck blankCheck;

  private @Nullable FrameEncoder encoder;

  public BandEncoder(
      FrameEncoder.Spec spec, EncodeQueue queue, Timings timings, BlankCheck blankCheck) {
    this.spec = spec;
    this.queue = queue;
    this.timings = timings;
    this.blankCheck = blankCheck;
  }

  /** Takes over the next band. The call's thread calls this. */
  public CompletableFuture<Piece> encode(CompletableFuture<Lease> band) {
    if (spec.format() == OutputFormat.RAW) {
      // The client is sent the mapped memory itself.
      return band.thenApply(lease -> new Piece(lease.bytes(), lease::close));
    }
    return queue
        .submit(band, timings, this::compress)
        .whenComplete((piece, thrown) -> band.thenAccept(Lease::close));
  }

  /** Frees the encoder when the bands so far are through. The call's thread calls this. */
  public void finish() {
    queue.whenIdle(
        () -> {
          if (encoder != null) {
            encoder.close();
          }
        });
  }

  private Piece compress(ByteBuffer band) {
    blankCheck.see(band);
    if (encoder == null) {
      encoder = FrameEncoder.open(spec);
    }
    NativeBytes bytes = encoder.encode(band);
    return new Piece(bytes.buffer(), bytes::close);
  }
}
