package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.ImageType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads the size of an AVIF file's primary picture from its boxes (ISO/IEC 23008-12). */
final class AvifBoxes {
  /** Far more than a real file has in one box. */
  private static final int MAX_CHILDREN = 1 << 15;

  private record Box(String type, ByteBuffer body) {}

  private AvifBoxes() {}

  public static boolean isAvif(ByteBuffer file) {
    if (!ImageType.has(file, 4, "ftyp")) {
      return false;
    }
    int end = Math.min(Integer.reverseBytes(file.getInt(0)), 256);
    for (int at = 8; at < end; at += 4) {
      if (ImageType.has(file, at, "avif") || ImageType.has(file, at, "avis")) {
        return true;
      }
    }
    return false;
  }

  static Images.Header header(ByteBuffer file) {
    ByteBuffer meta = find(file, "meta").position(4);
    ByteBuffer primary = find(meta, "pitm");
    int item = itemId(primary, primary.getInt() >>> 24);
    ByteBuffer properties = find(meta, "iprp");
    List<Box> all = new ArrayList<>();
    for (ByteBuffer rest = find(properties, "ipco");
        rest.hasRemaining() && all.size() < MAX_CHILDREN; ) {
      all.add(next(rest));
    }
    boolean hasAlpha = all.stream().anyMatch(box -> box.type().equals("auxC"));
    ByteBuffer links = find(properties, "ipma");
    int versionAndFlags = links.getInt();
    for (int entries = links.getInt(); entries > 0; entries--) {
      boolean wanted = itemId(links, versionAndFlags >>> 24) == item;
      for (int count = links.get() & 255; count > 0; count--) {
        int index = (versionAndFlags & 1) == 0 ? links.get() & 0x7f : links.getShort() & 0x7fff;
        if (wanted && index > 0 && all.get(index - 1).type().equals("ispe")) {
          ByteBuffer size = all.get(index - 1).body();
          return Images.Header.of(ImageType.AVIF, size.getInt(4), size.getInt(8), hasAlpha);
        }
      }
    }
    throw ImageType.AVIF.corrupt("its picture has no size");
  }

  private static int itemId(ByteBuffer body, int version) {
    return version == 0 ? body.getChar() : body.getInt();
  }

  private static ByteBuffer find(ByteBuffer parent, String type) {
    ByteBuffer rest = parent.slice();
    for (int i = 0; i < MAX_CHILDREN && rest.hasRemaining(); i++) {
      Box box = next(rest);
      if (box.type().equals(type)) {
        return box.body();
      }
    }
    throw ImageType.AVIF.corrupt("it has no " + type + " box");
  }

  private static Box next(ByteBuffer rest) {
    long size = Integer.toUnsignedLong(rest.getInt());
    byte[] type = new byte[4];
    rest.get(type);
    long length = size == 0 ? rest.remaining() : size == 1 ? rest.getLong() - 16 : size - 8;
    ByteBuffer body = ImageType.AVIF.range(rest, rest.position(), length);
    rest.position(rest.position() + body.limit());
    return new Box(new String(type, StandardCharsets.ISO_8859_1), body.order(ByteOrder.BIG_ENDIAN));
  }
}
