package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.engine.stream.command.Payload;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import dev.framewire.server.transfer.PixelLayout;
import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/** Writes texels from an image file, which is decoded straight into an unpack slot. */
final class EncodedTexels {
  private EncodedTexels() {}

  static void write(
      Uploads uploads,
      Limits limits,
      StreamResource.OwnedTexture target,
      int level,
      Footprint pixels,
      Payload data) {
    TextureFormat format = pixels.format();
    Box box = pixels.box();
    if (format.isCompressed() || format.isFloat()) {
      throw Failure.invalid("texture", format, "a byte a component, for an encoded image");
    }
    if (box.depth() != 1 || !pixels.layout().equals(PixelLayout.TIGHT)) {
      throw Failure.invalid("box", box, "one layer and no layout, for an encoded image");
    }
    limits.check(Limit.IMAGE_TEXELS, (long) box.width() * box.height(), "image texels");
    long decoded = TextureFormat.RGBA8.bytes(box.width(), box.height());
    // A file that is far larger than its texels is no image of them.
    long max = Math.min(Integer.MAX_VALUE, 4 * decoded + (16 << 20));
    if (data.size() > max || decoded > Integer.MAX_VALUE) {
      throw Failure.expected(
          Reason.SIZE_MISMATCH, "data_size", data.size(), "an image file of " + box);
    }
    limits.check(Limit.STREAM_BYTES, Math.max(data.size(), decoded), "the bytes of an image");
    ByteBuffer memory = MemoryUtil.memAlloc((int) data.size() + 1);
    try {
      ByteBuffer file = memory.slice(0, (int) data.size());
      data.read(file.duplicate());
      Images.Header header = Images.probe(file);
      if (header.width() != box.width() || header.height() != box.height()) {
        throw Failure.expected(
            Reason.SIZE_MISMATCH,
            "image",
            header.width() + "x" + header.height(),
            box.width() + "x" + box.height());
      }
      uploads.write(
          target,
          level,
          box,
          (int) decoded,
          slot -> {
            Images.decode(file, 0, false, slot);
            narrow(slot, format);
          });
    } finally {
      MemoryUtil.memFree(memory);
    }
  }

  /** Turns little-endian RGBA texels into the texture's own, in place. */
  private static void narrow(ByteBuffer texels, TextureFormat format) {
    int components = format.blockBytes();
    if (format == TextureFormat.BGRA8) {
      for (int at = 0; at < texels.limit(); at += 4) {
        texels.putInt(at, Integer.rotateRight(Integer.reverseBytes(texels.getInt(at)), 8));
      }
    } else if (components < 4) {
      for (int i = 0; i < texels.limit() / 4; i++) {
        int rgba = texels.getInt(4 * i);
        for (int component = 0; component < components; component++) {
          texels.put(components * i + component, (byte) (rgba >> (8 * component)));
        }
      }
    }
  }
}
