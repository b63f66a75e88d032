package dev.framewire.cli.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads lines as editors and shells on any system save them. */
final class TextLines {
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private TextLines() {}

  /** The lines, without byte-order marks and without blanks at their ends. */
  static List<String> of(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    var lines = new ArrayList<String>();
    // ISO 8859-1 keeps every byte, so that each line can then be decoded by itself.
    new String(bytes, wide == null ? StandardCharsets.ISO_8859_1 : wide)
        .lines()
        .forEach(
            line ->
                lines.add(
                    trim(
                        wide == null ? decode(line.getBytes(StandardCharsets.ISO_8859_1)) : line)));
    return lines;
  }

  /** Text starts with a mark or with ASCII, and either shows UTF-16 and UTF-32 by its zeros. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    if (bytes.length < 4) {
      return bytes.length == 2 && bytes[0] < 0 ? StandardCharsets.UTF_16 : null;
    } else if (bytes[0] == 0 && bytes[1] == 0) {
      return Charset.forName("UTF-32BE");
    } else if (bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    } else if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    return bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)
        ? StandardCharsets.UTF_16LE
        : null;
  }

  private static String decode(byte[] line) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(line)).toString();
    } catch (CharacterCodingException e) {
      return new String(line, Charset.forName("windows-1252"));
    }
  }

  private static String trim(String line) {
    int start = 0;
    int end = line.length();
    while (start < end && isBlank(line.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(line.charAt(end - 1))) {
      end--;
    }
    return line.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == BYTE_ORDER_MARK || Character.isSpaceChar(c);
  }
}
