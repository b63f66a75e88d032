package dev.framewire.server.importer.cad;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites a STEP file (ISO 10303-21) so that it cannot name a path.
 *
 * <p>Open CASCADE opens the files that a STEP file names, and several kinds of entity can name one.
 * So the result has no slash or backslash at all, and no escape that could make one: comments are
 * dropped, and strings are decoded to UTF-8 with a stand-in for each. That holds even where Open
 * CASCADE would parse the file differently.
 */
final class StepText {
  private static final char SLASH = '\uff0f';
  private static final char BACKSLASH = '\uff3c';

  /** Entities whose first string is a file's name. The first also has it as its second. */
  private static final List<String> NAMING =
      List.of("DOCUMENT_FILE", "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT");

  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\(?:X([24])\\\\(\\p{XDigit}*+)\\\\X0\\\\|X\\\\(\\p{XDigit}{2})|S\\\\(.)|P[A-I]\\\\|(\\\\))");

  private final ByteBuffer in;
  private final ByteArrayOutputStream out;
  private final byte[] pending = new byte[8192];
  private int pendingCount;
  private int at;

  private StepText(ByteBuffer in) {
    this.in = in;
    out = new ByteArrayOutputStream(in.limit() + 1024);
  }

  /** {@code rename} gives the name to put in place of each file's. */
  static ByteBuffer rewrite(
      String name, ByteBuffer file, UnaryOperator<String> rename, Budget budget) {
    ByteBuffer narrow = Encodings.narrow(file, budget);
    budget.reserve(narrow.limit(), 2);
    var text = new StepText(narrow);
    if (!text.copy(rename, budget)) {
      throw BadModel.because(
          "the STEP file "
              + Text.quote(name)
              + " is truncated: it does not reach END-ISO-10303-21");
    }
    text.flush();
    return ByteBuffer.wrap(text.out.toByteArray());
  }

  /** Undoes the stand-ins in a name that the converter gives back. */
  static String restore(String name) {
    return name.replace(SLASH, '/').replace(BACKSLASH, '\\');
  }

  /** False if the file's last statement is missing. */
  private boolean copy(UnaryOperator<String> rename, Budget budget) {
    var keyword = new StringBuilder();
    boolean inParameters = false;
    boolean ended = false;
    int strings = 0;
    while (at < in.limit()) {
      budget.poll(at);
      byte next = in.get(at++);
      if (next == '\'') {
        String value = string();
        String entity = keyword.toString();
        boolean names =
            NAMING.contains(entity) && strings++ < (entity.equals(NAMING.get(0)) ? 2 : 1);
        write(names ? rename.apply(value) : entity.equals("EXTERNAL_SOURCE") ? "" : value);
      } else if (next == '/' && Bytes.matches(in, at, "*")) {
        for (at++; at < in.limit() && !Bytes.matches(in, at, "*/"); ) {
          at++;
        }
        at += 2;
      } else if (next > 0 && next != '/' && next != '\\') {
        put(next);
        inParameters |= next == '(';
        if (next == ';') {
          ended |= "ENDISO".contentEquals(keyword);
          keyword.setLength(0);
          inParameters = false;
          strings = 0;
        } else if (!inParameters
            && keyword.length() < 64
            && (next == '_' || Character.isLetter(next))) {
          keyword.append(Character.toUpperCase((char) next));
        }
      }
    }
    return ended || "ENDISO".contentEquals(keyword);
  }

  /** Reads up to the closing quote. A line break is no part of a string. */
  private String string() {
    var bytes = new ByteArrayOutputStream(16);
    while (at < in.limit()) {
      byte next = in.get(at++);
      if (next == '\'' && !Bytes.matches(in, at, "'")) {
        break;
      }
      at += next == '\'' ? 1 : 0;
      if (next != '\n' && next != '\r') {
        bytes.write(next);
      }
    }
    String text = bytes.size() == 0 ? "" : Encodings.decode(bytes.toByteArray());
    return text.indexOf('\\') < 0
        ? text
        : ESCAPE.matcher(text).replaceAll(escape -> Matcher.quoteReplacement(decode(escape)));
  }

  private static String decode(MatchResult escape) {
    if (escape.group(1) != null) {
      String digits = escape.group(2);
      byte[] bytes = HexFormat.of().parseHex(digits, 0, digits.length() & ~1);
      return new String(
          bytes, Charset.forName(escape.group(1).equals("2") ? "UTF-16BE" : "UTF-32BE"));
    } else if (escape.group(3) != null) {
      return new String(HexFormat.of().parseHex(escape.group(3)), ISO_8859_1);
    } else if (escape.group(4) != null) {
      return Character.toString(escape.group(4).charAt(0) | 0x80);
    }
    return escape.group(5) == null ? "" : "\\";
  }

  private void write(String value) {
    put((byte) '\'');
    for (byte next :
        value.replace('/', SLASH).replace('\\', BACKSLASH).replace("'", "''").getBytes(UTF_8)) {
      put(next >= 0 && next < ' ' ? (byte) ' ' : next);
    }
    put((byte) '\'');
  }

  /** The stream takes a lock for each write, which is too slow for single bytes. */
  private void put(byte next) {
    if (pendingCount == pending.length) {
      flush();
    }
    pending[pendingCount++] = next;
  }

  private void flush() {
    out.write(pending, 0, pendingCount);
    pendingCount = 0;
  }
}
