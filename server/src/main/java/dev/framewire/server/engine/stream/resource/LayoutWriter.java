package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.engine.stream.command.StreamSink;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/**
 * Sends the bands of one read in the layout that the client asked for. Pack buffers are filled
 * tightly and in full, and the layout's gaps are zeroed here, so no other client's bytes can leak.
 * The sender's thread uses it.
 */
public final class LayoutWriter {
  private static final int BATCH_BYTES = 256 << 10;

  private final Footprint footprint;
  private long position;

  public LayoutWriter(Footprint footprint) {
    this.footprint = footprint;
  }

  /** Sends the next band, with the gaps before its rows. */
  public void send(StreamSink sink, Box band, ByteBuffer tight) {
    if (footprint.extent() == footprint.box().bytes(footprint.format())) {
      sink.data(tight);
      return;
    }
    // Rows may be a few bytes long, which is too little for a message each.
    ByteBuffer batch = MemoryUtil.memCalloc(BATCH_BYTES);
    try {
      footprint.forEachRun(
          band,
          tight,
          (offset, run) -> {
            while (position < offset) {
              advance(sink, batch, (int) Math.min(offset - position, batch.remaining()));
            }
            for (int done = 0; done < run.remaining(); ) {
              int count = Math.min(run.remaining() - done, batch.remaining());
              batch.put(batch.position(), run, done, count);
              advance(sink, batch, count);
              done += count;
            }
          });
      sink.data(batch.flip());
    } finally {
      MemoryUtil.memFree(batch.clear());
    }
  }

  private void advance(StreamSink sink, ByteBuffer batch, int count) {
    position += count;
    if (!batch.position(batch.position() + count).hasRemaining()) {
      sink.data(batch.flip());
      MemoryUtil.memSet(batch.clear(), 0);
    }
  }
}
