package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.decode.JpegMarkers;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.codec.ffi.SystemLibrary;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * Writes a baseline JPEG file through TurboJPEG, ignoring alpha.
 *
 * <p>TurboJPEG takes only whole pictures. To stream, each strip of 16 rows is compressed as a
 * picture of its own with the standard tables, and becomes one restart interval of the file. That
 * decodes to the same pixels as the whole frame would.
 */
final class JpegWriter implements BandWriter {
  private static final SystemLibrary LIB = SystemLibrary.JPEG;
  private static final int TJPF_RGBX = 2;
  private static final int TJSAMP_444 = 0;
  private static final int TJSAMP_420 = 2;
  private static final int TJFLAG_NOREALLOC = 1024;
  private static final int TJFLAG_ACCURATEDCT = 4096;

  /** From here up, halved chroma would be the most visible loss: it blurs coloured edges. */
  private static final int FULL_CHROMA_QUALITY = 90;

  private final int height;
  private final int quality;
  private final int sampling;
  private int strips;

  JpegWriter(int height, int quality) {
    this.height = height;
    this.quality = quality;
    sampling = quality >= FULL_CHROMA_QUALITY ? TJSAMP_444 : TJSAMP_420;
  }

  @Override
  public void write(Pixels band, boolean first, boolean last, NativeBytes out) {
    if (first && last) {
      compress(band, out);
      return;
    }
    for (int y = 0; y < band.height(); y += FrameEncoder.BAND_ROWS) {
      int count = Math.min(FrameEncoder.BAND_ROWS, band.height() - y);
      try (NativeBytes strip = NativeBytes.withCapacity(0)) {
        compress(band.crop(new Region(0, y, band.width(), count)), strip);
        splice(strip, band.width(), out);
      }
    }
    if (last) {
      marker(0xd9, out);
    }
  }

  private void splice(NativeBytes strip, int width, NativeBytes out) {
    ByteBuffer file = strip.buffer().order(ByteOrder.BIG_ENDIAN);
    int from = JpegMarkers.scan(file);
    if (strips == 0) {
      file.putShort(JpegMarkers.frame(file) + 5, (short) height);
      out.append(strip.address(), from);
      int units = sampling == TJSAMP_444 ? (width + 7) / 8 * 2 : (width + 15) / 16;
      marker(0xdd, out);
      out.extend(4).order(ByteOrder.BIG_ENDIAN).putShort((short) 4).putShort((short) units);
    } else {
      marker(0xd0 + (strips - 1) % 8, out);
      from += 2 + JpegMarkers.number(file, from + 2);
    }
    out.append(strip.address() + from, strip.size() - 2L - from);
    strips++;
  }

  private static void marker(int code, NativeBytes out) {
    out.extend(2).put((byte) 0xff).put((byte) code);
  }

  private void compress(Pixels pixels, NativeBytes out) {
    long handle = LIB.create("tjInitCompress");
    try (MemoryStack stack = MemoryStack.stackPush()) {
      long bound = LIB.call("tjBufSize", pixels.width(), pixels.height(), sampling);
      long size = stack.nlong(bound);
      int status =
          LIB.callInt(
              "tjCompress2",
              handle,
              pixels.address(),
              pixels.width(),
              pixels.stride(),
              pixels.height(),
              TJPF_RGBX,
              stack.nlong(out.reserve(bound)),
              size,
              sampling,
              quality,
              TJFLAG_NOREALLOC | TJFLAG_ACCURATEDCT);
      if (status != 0) {
        throw new IllegalStateException(LIB.callText("tjGetErrorStr2", handle));
      }
      out.advance(MemoryUtil.memGetLong(size));
    } finally {
      LIB.call("tjDestroy", handle);
    }
  }
}
