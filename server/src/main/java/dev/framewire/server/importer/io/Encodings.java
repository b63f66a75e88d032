package dev.framewire.server.importer.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads text in whatever encoding its author's machine used. */
public final class Encodings {
  /** Windows-1252, with its five gaps filled so that any bytes can be had back. */
  private static final String WESTERN = western();

  private static final List<String> OTHER_CODE_PAGES =
      List.of("UTF-8", "Shift_JIS", "GBK", "windows-1251", "windows-1250", "EUC-KR", "Big5");

  private static final int HEAD_BYTES = 32 * 1024;

  private Encodings() {}

  /** The start of a file as text, one character a byte, without leading white space. */
  public static String head(ByteBuffer bytes, Budget budget) {
    ByteBuffer start = Bytes.slice(bytes, 0, Math.min(bytes.limit(), HEAD_BYTES));
    return Bytes.head(narrow(start, budget), HEAD_BYTES).stripLeading();
  }

  /** The text with no byte-order mark, and in UTF-8 if it was in UTF-16 or UTF-32. */
  public static ByteBuffer narrow(ByteBuffer text, Budget budget) {
    Charset wide = wideCharset(text);
    ByteBuffer bytes = text;
    if (wide != null) {
      budget.reserve(text.limit(), 3);
      bytes = budget.direct(wide.decode(text.duplicate()).toString().getBytes(UTF_8));
      budget.release(text.limit(), 3);
    }
    int mark = Bytes.matches(bytes, 0, "\u00ef\u00bb\u00bf") ? 3 : 0;
    return Bytes.slice(bytes, mark, bytes.limit() - mark);
  }

  private static @Nullable Charset wideCharset(ByteBuffer text) {
    if (text.limit() < 4) {
      return null;
    }
    int head = text.duplicate().order(ByteOrder.BIG_ENDIAN).getInt(0);
    if (head == 0xfffe0000 || head == 0xfeff) {
      return Charset.forName("UTF-32");
    }
    if (head >>> 16 == 0xfffe || head >>> 16 == 0xfeff) {
      return StandardCharsets.UTF_16;
    }
    // With no mark, the first two characters are ASCII in each of our formats.
    if ((head & 0x80ff80ff) == 0 && (head & 0x7f000000) != 0 && (head & 0x7f00) != 0) {
      return StandardCharsets.UTF_16LE;
    }
    boolean bigEndian = (head & 0xff80ff80) == 0 && (head & 0x7f0000) != 0 && (head & 0x7f) != 0;
    return bigEndian ? StandardCharsets.UTF_16BE : null;
  }

  /** UTF-8 if the bytes are valid as that, and else Windows-1252. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (text.indexOf('\ufffd') < 0 || decodeStrictly(bytes, UTF_8) != null) {
      return text;
    }
    var characters = new char[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      characters[i] = WESTERN.charAt(bytes[i] & 0xff);
    }
    return new String(characters);
  }

  /** What a name reads as if {@link #decode} guessed the wrong code page. */
  public static List<String> otherReadings(String name) {
    var bytes = new byte[name.length()];
    boolean ascii = true;
    for (int i = 0; i < bytes.length; i++) {
      int code = WESTERN.indexOf(name.charAt(i));
      if (code < 0) {
        return List.of();
      }
      ascii &= code < 0x80;
      bytes[i] = (byte) code;
    }
    var readings = new ArrayList<String>();
    for (String page : ascii ? List.<String>of() : OTHER_CODE_PAGES) {
      String reading =
          Charset.isSupported(page) ? decodeStrictly(bytes, Charset.forName(page)) : null;
      if (reading != null) {
        readings.add(reading);
      }
    }
    return readings;
  }

  /** Undoes a URI's escapes. A percent sign that starts none stands for itself. */
  public static String percentDecode(String uri) {
    return uri.indexOf('%') < 0 ? uri : decode(percentDecodeBytes(uri));
  }

  public static byte[] percentDecodeBytes(String uri) {
    byte[] bytes = uri.getBytes(UTF_8);
    int length = 0;
    int at = 0;
    while (at < bytes.length) {
      int escaped =
          bytes[at] == '%' && at + 2 < bytes.length
              ? Character.digit(bytes[at + 1], 16) << 4 | Character.digit(bytes[at + 2], 16)
              : -1;
      bytes[length++] = escaped < 0 ? bytes[at] : (byte) escaped;
      at += escaped < 0 ? 1 : 3;
    }
    return Arrays.copyOf(bytes, length);
  }

  private static @Nullable String decodeStrictly(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static String western() {
    var bytes = new byte[256];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) i;
    }
    char[] characters = new String(bytes, Charset.forName("windows-1252")).toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (characters[i] == '\ufffd') {
        characters[i] = (char) i;
      }
    }
    return new String(characters);
  }
}
