package dev.framewire.server.importer.io;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.nio.ByteBuffer;

/** Splits text into lines and words without making strings. Any line ending will do. */
public final class TextScanner {
  private static final double[] POWERS_OF_TEN = new double[309];

  static {
    for (int i = 0; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = Math.pow(10, i);
    }
  }

  private final ByteBuffer text;
  private final String name;
  private final Budget budget;
  private final int limit;
  private int start;
  private int end;
  private int line = 1;

  /**
   * Scans from the first line.
   *
   * @param text in an encoding that includes ASCII; see {@link Encodings#narrow}
   * @param name of the file, for errors
   */
  public TextScanner(ByteBuffer text, String name, Budget budget) {
    this.text = text;
    this.name = name;
    this.budget = budget;
    this.limit = text.limit();
  }

  /** Moves to the next word on this line. A backslash at a line's end joins it to the next. */
  public boolean word() {
    int at = end;
    while (at < limit) {
      int c = text.get(at) & 0xff;
      if (isLineEnd(c)) {
        break;
      }
      if (continues(c, at)) {
        at = afterLineEnd(at + 1);
      } else if (c <= ' ') {
        at++;
      } else {
        break;
      }
    }
    start = at;
    while (at < limit && (text.get(at) & 0xff) > ' ' && !continues(text.get(at), at)) {
      at++;
    }
    end = at;
    return end > start;
  }

  /** As {@link #word}, but a comment ends the line. */
  public boolean argument() {
    return word() && text.get(start) != '#';
  }

  /** Moves to the next word on any line. */
  public boolean anyWord() {
    while (!word()) {
      if (!nextLine()) {
        return false;
      }
    }
    return true;
  }

  /** Skips the rest of the line; false at the end of the text. */
  public boolean nextLine() {
    int at = lineEnd();
    end = at < limit ? afterLineEnd(at) : limit;
    start = end;
    return end < limit;
  }

  /** The offset just after the current word, or of the line that was moved to. */
  public int position() {
    return end;
  }

  /** Moves to the start of a later line, after another reader has taken those before it. */
  public void skipLines(int count, int offset) {
    line += count;
    start = offset;
    end = offset;
  }

  private int lineEnd() {
    int at = end;
    // Eight bytes at a time, while none is a control character up to a carriage return.
    for (long word;
        at <= limit - Long.BYTES
            && (((word = text.getLong(at)) - 0x0e0e0e0e0e0e0e0eL) & ~word & 0x8080808080808080L)
                == 0; ) {
      at += Long.BYTES;
    }
    while (at < limit && !isLineEnd(text.get(at))) {
      at++;
    }
    return at;
  }

  private int afterLineEnd(int at) {
    budget.poll(++line);
    return text.get(at) == '\r' && at + 1 < limit && text.get(at + 1) == '\n' ? at + 2 : at + 1;
  }

  private boolean continues(int c, int at) {
    return c == '\\' && at + 1 < limit && isLineEnd(text.get(at + 1));
  }

  private static boolean isLineEnd(int c) {
    return c == '\n' || c == '\r';
  }

  /** Compares the word, in any case, with a keyword in lower case. */
  public boolean is(String keyword) {
    if (end - start != keyword.length()) {
      return false;
    }
    for (int i = 0; i < keyword.length(); i++) {
      int c = text.get(start + i);
      if ((c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c) != keyword.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public String text() {
    return string(start, end);
  }

  /** Takes the rest of the line, trimmed. */
  public String rest() {
    start = end;
    end = lineEnd();
    return text().trim();
  }

  private String string(int from, int to) {
    return Encodings.decode(Bytes.copy(text, from, (int) Math.min(to, from + 65536L)));
  }

  /**
   * The word as a number. As in C, what follows a number is ignored. A decimal comma is accepted,
   * and so are the ways in which C libraries print NaN and infinity.
   */
  public double number() {
    int at = start;
    boolean negative = at < end && text.get(at) == '-';
    at += negative || (at < end && text.get(at) == '+') ? 1 : 0;
    long digits = 0;
    long exponent = 0;
    boolean any = false;
    boolean fraction = false;
    for (; at < end; at++) {
      int c = text.get(at);
      if (c >= '0' && c <= '9') {
        any = true;
        if (digits < 100_000_000_000_000_000L) {
          digits = digits * 10 + (c - '0');
          exponent -= fraction ? 1 : 0;
        } else {
          exponent += fraction ? 0 : 1;
        }
      } else if ((c == '.' || c == ',') && !fraction) {
        fraction = true;
      } else {
        break;
      }
    }
    int next = at < end ? text.get(at) | 0x20 : 0;
    if (any ? next == '#' && fraction : isNotFinite(at)) {
      return Double.NaN;
    }
    if (!any) {
      throw unexpected("a number");
    }
    exponent += next == 'e' ? integerAt(at + 1) : 0;
    double scale = POWERS_OF_TEN[(int) Math.min(Math.abs(exponent), POWERS_OF_TEN.length - 1)];
    double value = exponent < 0 ? (double) digits / scale : (double) digits * scale;
    return negative ? -value : value;
  }

  private boolean isNotFinite(int at) {
    String head = string(at, Math.min(end, at + 3));
    return head.equalsIgnoreCase("nan") || head.equalsIgnoreCase("inf");
  }

  /** Moves to a number that must follow on this line. */
  public double nextNumber() {
    word();
    return number();
  }

  /** The whole numbers of a word such as {@code 7//3}; 0 for one that is left out. */
  public void fields(long[] values) {
    int first = text.get(start);
    if (first != '-' && first != '+' && (first < '0' || first > '9')) {
      throw unexpected("an index");
    }
    int at = start;
    for (int i = 0; i < values.length; i++) {
      values[i] = integerAt(at);
      while (at < end && text.get(at) != '/') {
        at++;
      }
      at++;
    }
  }

  /** Stops growing a little past the range of an int. */
  private long integerAt(int from) {
    int at = from;
    boolean negative = at < end && text.get(at) == '-';
    at += negative || (at < end && text.get(at) == '+') ? 1 : 0;
    long value = 0;
    for (; at < end && value < 1L << 40; at++) {
      int digit = text.get(at) - '0';
      if (digit < 0 || digit > 9) {
        break;
      }
      value = value * 10 + digit;
    }
    return negative ? -value : value;
  }

  /** Names the file and the line. */
  public String place() {
    return Text.quote(name) + ", line " + line;
  }

  public Failure unexpected(String expected) {
    if (end == start && end == limit) {
      return BadModel.because(Text.quote(name) + " is truncated: it ends in place of " + expected);
    }
    return BadModel.expected(place(), end == start ? "nothing" : Text.quote(text()), expected);
  }

  /** The text without the quotes around it, if it has any. */
  public static String unquote(String text) {
    int last = text.length() - 1;
    boolean quoted =
        last > 0
            && (text.charAt(0) == '"' || text.charAt(0) == '\'')
            && text.indexOf(text.charAt(0), 1) == last;
    return quoted ? text.substring(1, last) : text;
  }
}
