package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Channel;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Writes an OpenEXR scanline file. Lines are not compressed, so the table of their offsets, which
 * comes first, is known before any of them.
 *
 * <p>Depth is one float channel named Y, which viewers show as grey; most ignore a lone Z. Colour
 * is linear and premultiplied. It arrives as half floats R, G, B and A, so each of its pixels takes
 * two of a band's.
 */
final class ExrWriter implements BandWriter {
  private static final int MAGIC = 20000630;
  private static final int VERSION = 2;
  private static final int HALF = 1;
  private static final int FLOAT = 2;
  private static final int LINE_HEADER_BYTES = 8;

  private final boolean color;
  private final int height;
  private int y;

  ExrWriter(Channel channel, int height) {
    this.color = channel == Channel.COLOR;
    this.height = height;
  }

  @Override
  public void write(Pixels band, boolean first, boolean last, NativeBytes out) {
    int rowBytes = 4 * band.width();
    long lineBytes = (long) LINE_HEADER_BYTES + rowBytes;
    if (first) {
      writeHeader(color ? band.width() / 2 : band.width(), out);
      ByteBuffer offsets = out.extend(Math.multiplyExact(Long.BYTES, height));
      for (int line = 0; line < height; line++) {
        offsets.putLong(out.size() + line * lineBytes);
      }
    }
    out.reserve(lineBytes * band.height());
    for (int row = 0; row < band.height(); row++) {
      out.extend(LINE_HEADER_BYTES).putInt(y++).putInt(rowBytes);
      if (color) {
        writePlanes(band.rowBytes(row).asShortBuffer(), out.extend(rowBytes).asShortBuffer());
      } else {
        out.append(band.row(row), rowBytes);
      }
    }
  }

  /** A line holds one channel after another, in the order of their names: A, B, G, R. */
  private static void writePlanes(ShortBuffer rgba, ShortBuffer line) {
    for (int channel = 3; channel >= 0; channel--) {
      for (int at = channel; at < rgba.limit(); at += 4) {
        line.put(rgba.get(at));
      }
    }
  }

  private void writeHeader(int width, NativeBytes out) {
    out.extend(8).putInt(MAGIC).putInt(VERSION);
    String names = color ? "ABGR" : "Y";
    ByteBuffer channels = attribute("channels", "chlist", 18 * names.length() + 1, out);
    for (int i = 0; i < names.length(); i++) {
      channels.putChar(names.charAt(i)).putInt(color ? HALF : FLOAT).putInt(0).putInt(1).putInt(1);
    }
    channels.put((byte) 0);
    attribute("compression", "compression", 1, out).put((byte) 0);
    for (String window : List.of("dataWindow", "displayWindow")) {
      attribute(window, "box2i", 16, out).putLong(0).putInt(width - 1).putInt(height - 1);
    }
    attribute("lineOrder", "lineOrder", 1, out).put((byte) 0);
    attribute("pixelAspectRatio", "float", 4, out).putFloat(1);
    attribute("screenWindowCenter", "v2f", 8, out).putLong(0);
    attribute("screenWindowWidth", "float", 4, out).putFloat(1);
    out.append(new byte[1]);
  }

  private static ByteBuffer attribute(String name, String type, int size, NativeBytes out) {
    out.append((name + '\0' + type + '\0').getBytes(StandardCharsets.US_ASCII));
    return out.extend(4 + size).putInt(size);
  }
}
