package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.Deflate;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;

/**
 * Writes a PNG file. A whole frame goes through libdeflate. That cannot continue a stream, so bands
 * go through zlib.
 */
final class PngWriter implements BandWriter {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final int OUTPUT_STEP = 1 << 18;

  private final FrameEncoder.Spec spec;
  private final PngFilter filter;
  private @Nullable Deflater stream;

  PngWriter(FrameEncoder.Spec spec) {
    this.spec = spec;
    filter = new PngFilter(spec);
  }

  @Override
  public void write(Pixels band, boolean first, boolean last, NativeBytes out) {
    boolean whole = first && last;
    int pixelBytes =
        switch (spec.channel()) {
          case DEPTH -> 2;
          case ID, OBJECT -> 4;
          case COLOR, NORMAL -> whole && band.isOpaque() ? 3 : 4;
        };
    if (first) {
      writeHeader(pixelBytes, out);
    }
    int start = beginChunk("IDAT", out);
    if (whole) {
      try (NativeBytes rows = filter.apply(band, pixelBytes)) {
        Deflate.compress(rows, out);
      }
    } else {
      for (int y = 0; y < band.height(); y += FrameEncoder.BAND_ROWS) {
        int count = Math.min(FrameEncoder.BAND_ROWS, band.height() - y);
        Pixels strip = band.crop(new Region(0, y, band.width(), count));
        try (NativeBytes rows = filter.apply(strip, pixelBytes)) {
          continueStream(rows, last && y + count == band.height(), out);
        }
      }
    }
    endChunk(start, out);
    if (last) {
      chunk("IEND", new byte[0], out);
    }
  }

  private void continueStream(NativeBytes rows, boolean finish, NativeBytes out) {
    if (stream == null) {
      stream = new Deflater(Deflater.BEST_SPEED);
    }
    stream.setInput(rows.buffer());
    if (finish) {
      stream.finish();
    }
    while (finish ? !stream.finished() : !stream.needsInput()) {
      out.advance(stream.deflate(MemoryUtil.memByteBuffer(out.reserve(OUTPUT_STEP), OUTPUT_STEP)));
    }
  }

  private void writeHeader(int pixelBytes, NativeBytes out) {
    out.append(SIGNATURE);
    byte bits = (byte) (pixelBytes == 2 ? 16 : 8);
    byte colorType = (byte) (pixelBytes == 2 ? 0 : pixelBytes == 3 ? 2 : 6);
    ByteBuffer header = ByteBuffer.allocate(13).putInt(spec.width()).putInt(spec.height());
    chunk("IHDR", header.put(bits).put(colorType).array(), out);
    if (spec.channel() == Channel.COLOR) {
      chunk("sRGB", new byte[1], out);
    } else if (spec.channel() == Channel.DEPTH) {
      String text = "depth-range\0" + spec.depthNear() + " " + spec.depthFar();
      chunk("tEXt", text.getBytes(StandardCharsets.ISO_8859_1), out);
    }
  }

  private static void chunk(String type, byte[] data, NativeBytes out) {
    int start = beginChunk(type, out);
    out.append(data);
    endChunk(start, out);
  }

  private static int beginChunk(String type, NativeBytes out) {
    out.extend(8).putInt(0).put(type.getBytes(StandardCharsets.US_ASCII));
    return out.size() - 8;
  }

  private static void endChunk(int start, NativeBytes out) {
    ByteBuffer bytes = out.buffer().order(ByteOrder.BIG_ENDIAN);
    bytes.putInt(start, out.size() - start - 8);
    var crc = new CRC32();
    crc.update(bytes.position(start + 4));
    out.extend(4).order(ByteOrder.BIG_ENDIAN).putInt((int) crc.getValue());
  }

  @Override
  public void close() {
    if (stream != null) {
      stream.end();
    }
  }
}
