package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.CommandReplies;
import dev.framewire.server.engine.stream.command.Payload;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.command.StreamSink;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.transfer.Bounds;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import dev.framewire.server.transfer.Lease;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Checks and starts the writes, reads and copies of textures and buffers. The call's thread uses
 * it.
 */
public final class Transfers {
  private static final int BAND_BYTES = 4 << 20;

  private final StreamGlQueue glQueue;
  private final ResourceTable resourceTable;
  private final SceneState state;
  private final Uploads uploads;
  private final CommandReplies replies;

  public Transfers(
      StreamGlQueue glQueue,
      ResourceTable resourceTable,
      SceneState state,
      Uploads uploads,
      CommandReplies replies) {
    this.glQueue = glQueue;
    this.resourceTable = resourceTable;
    this.state = state;
    this.uploads = uploads;
    this.replies = replies;
  }

  /** Returns the timings of a read to the client, which are complete when its bytes have left. */
  public @Nullable Timings execute(long number, Command.Transfer command, Payload data) {
    if (command instanceof Command.WriteTexture write) {
      writeTexture(write, data);
    } else if (command instanceof Command.ReadTexture read) {
      return readTexture(number, read);
    } else if (command instanceof Command.GenerateMipmaps mipmaps) {
      generateMipmaps(resourceTable.texture("texture", mipmaps.texture()));
    } else if (command instanceof Command.WriteBuffer write) {
      StreamResource.OwnedBuffer target = range("destination", write.destination(), data.size());
      uploads.write(target, write.destination().offset(), data);
      written(target);
    } else if (command instanceof Command.ReadBuffer read) {
      return readBuffer(number, read);
    } else {
      copy((Command.CopyBuffer) command);
    }
    return null;
  }

  /** The buffer for a pack or an unpack, if the pixels fit it. */
  public StreamResource.OwnedBuffer pixels(
      String field, Command.BufferOffset place, Footprint pixels) {
    StreamResource.OwnedBuffer buffer = resourceTable.buffer(field, place);
    Bounds.checkPixels(field, place.offset(), pixels, buffer.size());
    return buffer;
  }

  /** Call after any write to a buffer. */
  public void written(StreamResource.OwnedBuffer buffer) {
    state.indexedBy(buffer).forEach(mesh -> Meshes.copyIndices(glQueue, mesh));
  }

  private void writeTexture(Command.WriteTexture write, Payload data) {
    StreamResource.OwnedTexture target = resourceTable.texture("texture", write.texels().texture());
    Texture texture = target.texture();
    int level = write.texels().level();
    Footprint pixels = place(texture, write.texels());
    Command.BufferOffset source = write.source();
    if (source != null) {
      if (write.encoded() || data.size() > 0) {
        throw Failure.invalid("source", "set", "none, for a write with data of its own");
      }
      Buffer buffer = pixels("source", source, pixels).buffer();
      state.beforeWriting(target);
      forEachBand(
          pixels,
          buffer,
          source.offset(),
          gl -> (z, region, rows) -> texture.write(level, z, region, rows));
    } else if (write.encoded()) {
      EncodedTexels.write(uploads, glQueue.limits(), target, level, pixels, data);
    } else {
      Bounds.checkData(data.size(), pixels);
      uploads.write(target, level, pixels, data);
    }
  }

  private @Nullable Timings readTexture(long number, Command.ReadTexture read) {
    Texture texture = resourceTable.texture("texture", read.texels().texture()).texture();
    TextureFormat format = texture.spec().format();
    Footprint pixels = place(texture, read.texels());
    if (!format.isReadable(glQueue.features())) {
      throw unsupported(format, "a format that this device can read back");
    }
    Function<Gl, Footprint.ImageVisitor> reader =
        gl ->
            (z, region, rows) ->
                glQueue.reader(gl).read(texture, read.texels().level(), z, region, rows);
    Command.BufferOffset destination = read.destination();
    if (destination != null) {
      StreamResource.OwnedBuffer target = pixels("destination", destination, pixels);
      state.beforeWriting(target);
      forEachBand(pixels, target.buffer(), destination.offset(), reader);
      written(target);
      return null;
    }
    replies.startRead(number, pixels.extent());
    var timings = new Timings();
    var writer = new LayoutWriter(pixels);
    for (Box band : pixels.box().bands(format, BAND_BYTES)) {
      Footprint tight = Footprint.tight(format, band);
      send(
          (int) tight.extent(),
          timings,
          (gl, slot) -> tight.forEachImage(band, slot, 0, reader.apply(gl)),
          (sink, bytes) -> writer.send(sink, band, bytes));
    }
    return timings;
  }

  private void generateMipmaps(StreamResource.OwnedTexture target) {
    TextureFormat format = target.texture().spec().format();
    if (!format.isRenderable(glQueue.features()) || !format.isFilterable(glQueue.features())) {
      throw unsupported(format, "a format that this device can make mipmaps of");
    }
    state.beforeWriting(target);
    glQueue.run(gl -> target.texture().generateMipmaps());
  }

  private Timings readBuffer(long number, Command.ReadBuffer read) {
    Buffer source = range("source", read.source(), read.size()).buffer();
    replies.startRead(number, read.size());
    var timings = new Timings();
    for (long next = 0; next < read.size(); next += BAND_BYTES) {
      long at = read.source().offset() + next;
      int count = (int) Math.min(BAND_BYTES, read.size() - next);
      send(count, timings, (gl, slot) -> source.copyTo(at, slot, 0, count), StreamSink::data);
    }
    return timings;
  }

  private void copy(Command.CopyBuffer copy) {
    StreamResource.OwnedBuffer source = range("source", copy.source(), copy.size());
    StreamResource.OwnedBuffer target = range("destination", copy.destination(), copy.size());
    long from = copy.source().offset();
    long to = copy.destination().offset();
    if (source.equals(target)) {
      Bounds.checkApart(from, to, copy.size());
    }
    state.beforeWriting(target);
    for (long next = 0; next < copy.size(); next += BAND_BYTES) {
      long done = next;
      long count = Math.min(BAND_BYTES, copy.size() - next);
      glQueue.run(gl -> source.buffer().copyTo(from + done, target.buffer(), to + done, count));
    }
    written(target);
  }

  /** One task for each band, so that other clients' frames get in between. */
  private void forEachBand(
      Footprint pixels, Buffer buffer, long offset, Function<Gl, Footprint.ImageVisitor> visitor) {
    for (Box band : pixels.box().bands(pixels.format(), BAND_BYTES)) {
      glQueue.run(gl -> pixels.forEachImage(band, buffer, offset, visitor.apply(gl)));
    }
  }

  /** Has the device fill a pack slot, and sends it when its fence is signalled. */
  private void send(
      int size,
      Timings timings,
      BiConsumer<Gl, Buffer> fill,
      BiConsumer<StreamSink, ByteBuffer> task) {
    replies.makeRoom(size);
    CompletableFuture<Lease> slot =
        glQueue
            .submit(
                gl -> {
                  long start = System.nanoTime();
                  CompletableFuture<Lease> packed =
                      glQueue.pack(gl, size, timings, buffer -> fill.accept(gl, buffer));
                  timings.addSince(Stage.DRAW, start);
                  return packed;
                })
            .thenCompose(packed -> packed);
    replies.send(slot, size, task);
  }

  private StreamResource.OwnedBuffer range(String field, Command.BufferOffset place, long size) {
    StreamResource.OwnedBuffer buffer = resourceTable.buffer(field, place);
    Bounds.checkRange(field, place.offset(), size, 1, buffer.size());
    return buffer;
  }

  private static Footprint place(Texture texture, Command.Texels texels) {
    Texture.Spec spec = texture.spec();
    Bounds.checkLevel(spec, texels.level());
    Box whole = Box.of(spec, texels.level());
    Box box = Objects.requireNonNullElse(texels.box(), whole);
    Bounds.checkBox("box", box, whole, spec.format());
    return texels.layout().place(spec.format(), box);
  }

  private static Failure unsupported(TextureFormat format, String expected) {
    return Failure.expected(Reason.UNSUPPORTED_FEATURE, "texture", format, expected);
  }
}
