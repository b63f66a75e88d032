package dev.framewire.server.codec.encode;

import dev.framewire.server.base.Channel;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.NativeBytes;
import org.lwjgl.system.MemoryUtil;

/**
 * Turns a frame's rows, in order, into PNG's filtered scanlines. It chooses between the two filters
 * that work on a whole pixel at once, Sub and Up, from a sample of each row.
 */
final class PngFilter {
  private static final byte SUB = 1;
  private static final byte UP = 2;
  private static final int SAMPLE_STEP = 13;

  private final FrameEncoder.Spec spec;
  private final int[] residuals;
  private int[] row;
  private int[] above;

  PngFilter(FrameEncoder.Spec spec) {
    this.spec = spec;
    residuals = new int[spec.width()];
    row = new int[spec.width()];
    above = new int[spec.width()];
  }

  /** The scanlines of the next rows, with the first {@code pixelBytes} bytes of each pixel. */
  NativeBytes apply(Pixels rows, int pixelBytes) {
    long lineBytes = 1 + (long) pixelBytes * rows.width();
    long size = lineBytes * rows.height();
    // A short pixel is stored as an int, which spills past the last line.
    NativeBytes lines = NativeBytes.withCapacity(size + Integer.BYTES);
    for (int y = 0; y < rows.height(); y++) {
      rows.read(y, row);
      if (spec.channel() == Channel.DEPTH) {
        quantizeDepth();
      } else if (spec.channel().isIndex()) {
        markSurfaces();
      }
      long line = lines.address() + y * lineBytes;
      MemoryUtil.memPutByte(line, filter());
      store(residuals, line + 1, pixelBytes);
      int[] spare = above;
      above = row;
      row = spare;
    }
    lines.advance(size);
    return lines;
  }

  private void quantizeDepth() {
    double range = spec.depthFar() - spec.depthNear();
    double scale = range > 0 ? 65534 / range : 0;
    for (int x = 0; x < row.length; x++) {
      float depth = Float.intBitsToFloat(row[x]);
      long step = Math.round((depth - spec.depthNear()) * scale);
      int grey = depth == 0 ? 0 : 1 + (int) Math.max(0, Math.min(65534, step));
      row[x] = Integer.reverseBytes(grey) >>> 16;
    }
  }

  private void markSurfaces() {
    for (int x = 0; x < row.length; x++) {
      row[x] |= row[x] == 0 ? 0 : Pixels.OPAQUE;
    }
  }

  private byte filter() {
    long advantage = 0;
    for (int x = 1; x < row.length; x += SAMPLE_STEP) {
      advantage += cost(Pixels.subtract(row[x], above[x]));
      advantage -= cost(Pixels.subtract(row[x], row[x - 1]));
    }
    if (advantage > 0) {
      residuals[0] = 0;
      System.arraycopy(row, 0, residuals, 1, row.length - 1);
    } else {
      System.arraycopy(above, 0, residuals, 0, row.length);
    }
    subtractFrom(row, residuals);
    return advantage > 0 ? SUB : UP;
  }

  /** One index for both arrays lets the compiler vectorize this. */
  private static void subtractFrom(int[] row, int[] predictions) {
    for (int x = 0; x < row.length; x++) {
      predictions[x] = Pixels.subtract(row[x], predictions[x]);
    }
  }

  private static int cost(int residual) {
    return Math.abs((byte) residual)
        + Math.abs((byte) (residual >> 8))
        + Math.abs((byte) (residual >> 16));
  }

  private static void store(int[] pixels, long address, int pixelBytes) {
    if (pixelBytes == 4) {
      MemoryUtil.memIntBuffer(address, pixels.length).put(pixels);
      return;
    }
    long at = address;
    for (int pixel : pixels) {
      MemoryUtil.memPutInt(at, pixel);
      at += pixelBytes;
    }
  }
}
