package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Text;
import dev.framewire.server.codec.Half;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.tinyexr.EXRHeader;
import org.lwjgl.util.tinyexr.EXRImage;
import org.lwjgl.util.tinyexr.EXRTile;
import org.lwjgl.util.tinyexr.EXRVersion;
import org.lwjgl.util.tinyexr.TinyEXR;

/**
 * Reads the data window of an OpenEXR file through tinyexr. The header is checked here first, since
 * tinyexr allocates whatever it states.
 */
final class ExrDecoder implements HdrDecoder {
  private static final ImageType TYPE = ImageType.EXR;
  private static final List<String> COMPRESSIONS =
      List.of("no", "RLE", "ZIPS", "ZIP", "PIZ", "PXR24", "B44", "B44A", "DWAA", "DWAB");
  private static final int FIRST_UNREAD_COMPRESSION = COMPRESSIONS.indexOf("DWAA");
  private static final int DEEP_OR_MULTIPART = 0x1800;
  private static final long NO_SUBSAMPLING = 1L << 32 | 1;
  private static final int MAX_CHANNELS = 16;
  private static final int MAX_SPARE_TILE_SIDE = 1024;

  /** What the header says. {@code rgb} has the indices of the channels that are shown. */
  private record Layout(Images.Header header, int channels, int[] rgb) {}

  @Override
  public Images.Header probe(ByteBuffer file) {
    return layout(file).header();
  }

  private static Layout layout(ByteBuffer file) {
    if ((file.getInt(4) & DEEP_OR_MULTIPART) != 0) {
      throw TYPE.unsupported("deep data or several parts");
    }
    ByteBuffer in = TYPE.range(file, 8, file.limit() - 8L);
    List<String> channels = List.of();
    long width = 0;
    long height = 0;
    long tileSide = 0;
    for (String name = text(in); !name.isEmpty(); name = text(in)) {
      text(in);
      int size = in.getInt();
      ByteBuffer value = TYPE.range(in, in.position(), size);
      in.position(in.position() + size);
      switch (name) {
        case "channels" -> channels = channels(value);
        case "compression" -> checkCompression(value.get() & 255);
        case "tiles" ->
            tileSide = Math.max(value.getInt() & 0xffffffffL, value.getInt() & 0xffffffffL);
        case "dataWindow" -> {
          if (width != 0) {
            throw TYPE.corrupt("it states its size twice");
          }
          width = 1L + value.getInt(8) - value.getInt(0);
          height = 1L + value.getInt(12) - value.getInt(4);
          TYPE.checkSides(width, height);
        }
        case "envmap" -> {
          if (value.get() != 0) {
            throw TYPE.unsupported("cube faces in place of latitude and longitude");
          }
        }
        default -> {}
      }
    }
    if (tileSide > Math.max(MAX_SPARE_TILE_SIDE, Math.min(width, height))) {
      throw TYPE.corrupt("its tiles are larger than the image");
    }
    return new Layout(
        Images.Header.of(TYPE, width, height, false), channels.size(), shown(channels));
  }

  private static void checkCompression(int code) {
    if (code >= FIRST_UNREAD_COMPRESSION) {
      String name = code < COMPRESSIONS.size() ? COMPRESSIONS.get(code) : "type " + code;
      throw TYPE.unsupported(name + " compression (save it with ZIP or PIZ)");
    }
  }

  private static List<String> channels(ByteBuffer list) {
    var names = new ArrayList<String>();
    for (String name = text(list); !name.isEmpty(); name = text(list)) {
      names.add(name);
      boolean integers = list.getInt() == TinyEXR.TINYEXR_PIXELTYPE_UINT;
      list.getInt();
      if (list.getLong() != NO_SUBSAMPLING) {
        throw TYPE.unsupported("subsampled channels");
      }
      if (names.size() > MAX_CHANNELS || (integers && name.matches("(.*\\.)?[RGBY]"))) {
        throw TYPE.unsupported("integer colours or over " + MAX_CHANNELS + " channels");
      }
    }
    return names;
  }

  /** Plain R, G and B, else those of the first layer that has them, else one channel as grey. */
  private static int[] shown(List<String> names) {
    List<String> reds = new ArrayList<>(List.of("R"));
    names.stream().filter(name -> name.endsWith(".R")).forEach(reds::add);
    for (String red : reds) {
      String layer = red.substring(0, red.length() - 1);
      int[] rgb = {names.indexOf(red), names.indexOf(layer + "G"), names.indexOf(layer + "B")};
      if (rgb[0] >= 0 && rgb[1] >= 0 && rgb[2] >= 0) {
        return rgb;
      }
    }
    int grey = names.size() == 1 ? 0 : names.indexOf("Y");
    if (grey < 0) {
      throw TYPE.unsupported("neither R, G and B channels nor Y");
    }
    return new int[] {grey, grey, grey};
  }

  private static String text(ByteBuffer in) {
    var text = new StringBuilder();
    for (byte next = in.get(); next != 0; next = in.get()) {
      if (text.append((char) (next & 255)).length() > 255) {
        throw TYPE.corrupt("a name in its header is too long");
      }
    }
    return text.toString();
  }

  @Override
  public void read(ByteBuffer file, Consumer<float[]> rows) {
    Layout layout = layout(file);
    NativeBytes.checkSize(layout.header().texels() * layout.channels() * Float.BYTES);
    try (MemoryStack stack = MemoryStack.stackPush()) {
      EXRVersion version = EXRVersion.calloc(stack);
      EXRHeader header = EXRHeader.calloc(stack);
      EXRImage image = EXRImage.calloc(stack);
      PointerBuffer error = stack.callocPointer(1);
      try {
        check(TinyEXR.ParseEXRVersionFromMemory(version, file), error);
        check(TinyEXR.ParseEXRHeaderFromMemory(header, version, file, error), error);
        if (header.num_channels() != layout.channels()) {
          throw TYPE.corrupt("it lists its channels twice");
        }
        for (int channel : layout.rgb()) {
          if (header.pixel_types().get(channel) != TinyEXR.TINYEXR_PIXELTYPE_UINT) {
            header.requested_pixel_types().put(channel, TinyEXR.TINYEXR_PIXELTYPE_FLOAT);
          }
        }
        check(TinyEXR.LoadEXRImageFromMemory(image, header, file, error), error);
        try {
          send(image, header, layout, rows);
        } finally {
          TinyEXR.FreeEXRImage(image);
        }
      } finally {
        TinyEXR.FreeEXRHeader(header);
      }
    }
  }

  /** A file of scanlines is handled as one tile. */
  private static void send(
      EXRImage image, EXRHeader header, Layout layout, Consumer<float[]> rows) {
    int width = layout.header().width();
    int height = layout.header().height();
    int tileWidth = header.tiled() ? header.tile_size_x() : width;
    int tileHeight = header.tiled() ? header.tile_size_y() : height;
    int columns = (width - 1) / tileWidth + 1;
    long[] tiles = new long[columns * ((height - 1) / tileHeight + 1)];
    tiles[0] = MemoryUtil.memGetAddress(image.address() + EXRImage.IMAGES);
    for (int i = 0; header.tiled() && i < image.num_tiles(); i++) {
      EXRTile tile = Objects.requireNonNull(image.tiles()).get(i);
      tiles[tile.offset_y() * columns + tile.offset_x()] =
          MemoryUtil.memGetAddress(tile.address() + EXRTile.IMAGES);
    }
    if (image.width() != width
        || image.height() != height
        || Arrays.stream(tiles).anyMatch(tile -> tile == 0)) {
      throw TYPE.corrupt("its pixels do not fill its size");
    }
    float[] row = new float[3 * width];
    for (int y = 0; y < height; y++) {
      for (int left = 0; left < width; left += tileWidth) {
        long planes = tiles[y / tileHeight * columns + left / tileWidth];
        for (int c = 0; c < 3; c++) {
          long plane = MemoryUtil.memGetAddress(planes + (long) Long.BYTES * layout.rgb()[c]);
          FloatBuffer line =
              MemoryUtil.memFloatBuffer(
                  plane + 4L * (y % tileHeight) * tileWidth, Math.min(tileWidth, width - left));
          for (int x = 0; x < line.limit(); x++) {
            row[3 * (left + x) + c] = finite(line.get(x));
          }
        }
      }
      rows.accept(row);
    }
  }

  /** A sun that overflowed a half is stored as infinity. */
  private static float finite(float light) {
    return light == Float.POSITIVE_INFINITY ? Half.MAX : light > 0 ? light : 0;
  }

  private static void check(int status, PointerBuffer error) {
    String why = "error " + status;
    if (error.get(0) != 0) {
      why = Text.quote(MemoryUtil.memASCII(error.get(0)).strip());
      TinyEXR.nFreeEXRErrorMessage(error.get(0));
      error.put(0, 0);
    }
    if (status != TinyEXR.TINYEXR_SUCCESS) {
      throw TYPE.corrupt(why);
    }
  }
}
