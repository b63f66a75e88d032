package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.stream.command.Backlog;
import dev.framewire.server.engine.stream.command.Payload;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.BufferPool;
import dev.framewire.server.transfer.Footprint;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Moves a command's bytes from the network into mapped unpack slots, band by band, so that the
 * device takes one band while the next arrives. The call's thread uses it, after every check.
 */
public final class Uploads {
  private static final int BAND_BYTES = 2 << 20;
  private static final int MAX_SLOTS = 12;

  private final StreamGlQueue glQueue;
  private final SceneState state;
  private final Backlog slots;

  public Uploads(StreamGlQueue glQueue, SceneState state) {
    this.glQueue = glQueue;
    this.state = state;
    slots = new Backlog(glQueue.cancellation(), MAX_SLOTS, (long) MAX_SLOTS * BAND_BYTES);
  }

  void write(StreamResource.OwnedTexture target, int level, Footprint pixels, Payload data) {
    var reader = new Gaps(data);
    inFull(
        () -> {
          for (Box band : pixels.box().bands(pixels.format(), BAND_BYTES)) {
            send(
                target,
                (int) band.bytes(pixels.format()),
                slot -> pixels.forEachRun(band, slot, reader),
                staged -> unpack(target.texture(), level, band, staged));
          }
        });
  }

  /** Writes a box in one piece. If {@code fill} throws, nothing has changed. */
  void write(
      StreamResource.OwnedTexture target,
      int level,
      Box box,
      int slotBytes,
      Consumer<ByteBuffer> fill) {
    send(target, slotBytes, fill, staged -> unpack(target.texture(), level, box, staged));
  }

  void write(StreamResource.OwnedBuffer target, long offset, Payload data) {
    inFull(
        () -> {
          for (long next = 0; next < data.size(); next += BAND_BYTES) {
            long at = offset + next;
            int count = (int) Math.min(BAND_BYTES, data.size() - next);
            send(target, count, data::read, staged -> staged.copyTo(0, target.buffer(), at, count));
          }
        });
  }

  /** A write that stops halfway can be neither refused nor undone, so it ends the stream. */
  private void inFull(Runnable write) {
    try {
      write.run();
    } catch (Failure e) {
      glQueue.cancellation().cancel(e);
      throw e;
    }
  }

  private void send(
      StreamResource target, int size, Consumer<ByteBuffer> fill, Consumer<Buffer> commands) {
    BufferPool pool = glQueue.worker().unpack();
    slots.makeRoom(pool, size);
    Lease lease = new Cancellation().await(pool.acquireMapped(glQueue.call(), size));
    try {
      fill.accept(lease.bytes());
      state.beforeWriting(target);
    } catch (RuntimeException | Error e) {
      lease.close();
      throw e;
    }
    CompletableFuture<?> done =
        glQueue
            .submit(gl -> lease.unpack(gl, commands))
            .thenCompose(fenced -> fenced)
            .whenComplete((signalled, thrown) -> lease.close());
    // A write that fails late must end the stream, or a read could return the unwritten texture.
    slots.add(glQueue.orEnd(done), size);
  }

  private static void unpack(Texture texture, int level, Box box, Buffer staged) {
    Footprint.tight(texture.spec().format(), box)
        .forEachImage(box, staged, 0, (z, region, rows) -> texture.write(level, z, region, rows));
  }

  /** Reads runs of texels from data, and passes over what lies between them. */
  private static final class Gaps implements Footprint.RunVisitor {
    private final Payload data;
    private long position;

    Gaps(Payload data) {
      this.data = data;
    }

    @Override
    public void visit(long offset, ByteBuffer texels) {
      data.skip(offset - position);
      position = offset + texels.remaining();
      data.read(texels);
    }
  }
}
