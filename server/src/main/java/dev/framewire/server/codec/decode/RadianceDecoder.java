package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Text;
import dev.framewire.server.codec.ImageType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads Radiance RGBE files, flat or with either kind of run-length coding. */
final class RadianceDecoder implements HdrDecoder {
  private static final ImageType TYPE = ImageType.HDR;
  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern SIZE = Pattern.compile("([-+])Y +(\\d{1,10}) +([-+])X +(\\d{1,10})");

  private record Layout(Images.Header header, boolean bottomUp, boolean mirrored, int start) {}

  @Override
  public Images.Header probe(ByteBuffer file) {
    return layout(file).header();
  }

  private static Layout layout(ByteBuffer file) {
    ByteBuffer text = file.slice(0, Math.min(file.limit(), MAX_HEADER_BYTES));
    for (String line = line(text); !line.isEmpty(); line = line(text)) {
      if (line.startsWith("FORMAT=") && !line.endsWith("32-bit_rle_rgbe")) {
        throw TYPE.unsupported(Text.quote(line));
      }
    }
    String line = line(text);
    Matcher size = SIZE.matcher(line);
    if (!size.matches()) {
      throw TYPE.unsupported("the size line " + Text.quote(line));
    }
    return new Layout(
        Images.Header.of(TYPE, Long.parseLong(size.group(4)), Long.parseLong(size.group(2)), false),
        size.group(1).equals("+"),
        size.group(3).equals("-"),
        text.position());
  }

  private static String line(ByteBuffer text) {
    var line = new StringBuilder();
    for (byte next = text.get(); next != '\n'; next = text.get()) {
      line.append((char) (next & 255));
    }
    return line.toString().strip();
  }

  @Override
  public void read(ByteBuffer file, Consumer<float[]> rows) {
    Layout layout = layout(file);
    int width = layout.header().width();
    ByteBuffer data = file.duplicate().position(layout.start());
    byte[] planes = new byte[4 * width];
    int[] starts = new int[layout.header().height()];
    for (int y = starts.length - 1; y >= 0 && layout.bottomUp(); y--) {
      starts[y] = data.position();
      readLine(data, planes, width);
    }
    float[] rgb = new float[3 * width];
    for (int start : starts) {
      readLine(layout.bottomUp() ? data.position(start) : data, planes, width);
      toFloats(planes, width, layout.mirrored(), rgb);
      rows.accept(rgb);
    }
  }

  private static void toFloats(byte[] planes, int width, boolean mirrored, float[] rgb) {
    for (int x = 0; x < width; x++) {
      // 2 ^ (exponent - 136), or zero where that is too small for a normal float.
      float scale = Float.intBitsToFloat(Math.max(0, (planes[3 * width + x] & 255) - 9) << 23);
      int to = 3 * (mirrored ? width - 1 - x : x);
      rgb[to] = (planes[x] & 255) * scale;
      rgb[to + 1] = (planes[width + x] & 255) * scale;
      rgb[to + 2] = (planes[2 * width + x] & 255) * scale;
    }
  }

  /** Reads all of a line's red bytes, then its green, its blue and its exponents. */
  private static void readLine(ByteBuffer data, byte[] planes, int width) {
    int first = data.getInt(data.position());
    if (width < 8 || width > 0x7fff || (first & 0xffff8000) != 0x02020000) {
      readFlatLine(data, planes, width);
      return;
    }
    if ((data.getInt() & 0x7fff) != width) {
      throw TYPE.corrupt("a line has the wrong length");
    }
    for (int at = 0; at < planes.length; ) {
      int code = data.get() & 255;
      int count = code > 128 ? code - 128 : code;
      checkRun(count, planes.length - at);
      if (code > 128) {
        Arrays.fill(planes, at, at + count, data.get());
      } else {
        data.get(planes, at, count);
      }
      at += count;
    }
  }

  /** Here the pixel 1, 1, 1, n repeats the one before it. Further ones give higher bytes of n. */
  private static void readFlatLine(ByteBuffer data, byte[] planes, int width) {
    int pixel = 0;
    int shift = 0;
    for (int x = 0; x < width; ) {
      int next = data.getInt();
      boolean run = next >>> 8 == 0x010101 && x > 0 && shift < 24;
      int count = run ? (next & 255) << shift : 1;
      shift = run ? shift + 8 : 0;
      pixel = run ? pixel : next;
      checkRun(Math.max(1, count), width - x);
      for (int end = x + count; x < end; x++) {
        for (int plane = 0; plane < 4; plane++) {
          planes[plane * width + x] = (byte) (pixel >> (24 - 8 * plane));
        }
      }
    }
  }

  private static void checkRun(int count, int room) {
    if (count == 0 || count > room) {
      throw TYPE.corrupt("a run does not fit its line");
    }
  }
}
