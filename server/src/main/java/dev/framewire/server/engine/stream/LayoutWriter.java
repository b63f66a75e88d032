package dev.framewire.server.engine.stream;

import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/**
 * Sends the bands of one read in the layout that the client asked for. Slots are always packed
 * tightly and in full, and the gaps are zeros from here, so nothing of an earlier user can leave.
 * The sender's thread uses it.
 */
final class LayoutWriter {
  private static final int BATCH_BYTES = 256 << 10;

  private final Footprint footprint;
  private long position;

  LayoutWriter(Footprint footprint) {
    this.footprint = footprint;
  }

  /** Sends the next band, with the gaps before its rows. */
  void send(StreamSink sink, Box band, ByteBuffer tight) {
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
