package dev.framewire.server.importer.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads shared buffers by index. In this package a buffer's content runs from 0 to its limit. */
public final class Bytes {
  private Bytes() {}

  /** A little-endian view of the buffer's remaining bytes. */
  public static ByteBuffer view(ByteBuffer bytes) {
    return bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  public static ByteBuffer slice(ByteBuffer bytes, int offset, int length) {
    return bytes.slice(offset, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static byte[] copy(ByteBuffer bytes, int from, int to) {
    var copy = new byte[to - from];
    bytes.get(from, copy);
    return copy;
  }

  /** True if these characters, one byte each, stand at the offset. */
  public static boolean matches(ByteBuffer bytes, int offset, String expected) {
    if (offset > bytes.limit() - expected.length()) {
      return false;
    }
    for (int i = 0; i < expected.length(); i++) {
      if (bytes.get(offset + i) != (byte) expected.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Up to {@code length} bytes from the start, one character each. */
  public static String head(ByteBuffer bytes, int length) {
    return new String(copy(bytes, 0, Math.min(length, bytes.limit())), StandardCharsets.ISO_8859_1);
  }

  /** Where these characters next stand, from an offset on; -1 if nowhere. */
  public static int indexOf(ByteBuffer bytes, String wanted, int from) {
    byte first = (byte) wanted.charAt(0);
    for (int at = from; at < bytes.limit(); at++) {
      if (bytes.get(at) == first && matches(bytes, at, wanted)) {
        return at;
      }
    }
    return -1;
  }
}
