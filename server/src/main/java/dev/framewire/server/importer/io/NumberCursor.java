package dev.framewire.server.importer.io;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * Reads the plain records that make up nearly all of a large text file, in one pass over a window
 * of bytes. It takes only the commonest spellings. Where a method fails, the caller goes back to
 * its general parser, which also words the errors.
 */
public final class NumberCursor {
  private static final int WINDOW_BYTES = 1 << 15;
  private static final int MAX_RECORD_BYTES = 512;
  private static final int MAX_DIGITS = 17;
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, MAX_DIGITS).mapToDouble(i -> Math.pow(10, i)).toArray();

  private final ByteBuffer text;

  /** Ends with a zero, which nothing matches. */
  private final byte[] window;

  private int start;
  private int length;
  private int at;

  public NumberCursor(ByteBuffer text) {
    this.text = text;
    window = new byte[Math.min(text.limit(), WINDOW_BYTES) + 1];
  }

  /** Moves to the start of a record. */
  public void seek(int offset) {
    if (offset < start
        || (offset - start > length - MAX_RECORD_BYTES && start + length < text.limit())) {
      start = offset;
      length = Math.min(window.length - 1, text.limit() - offset);
      text.get(start, window, 0, length);
      window[length] = 0;
    }
    at = offset - start;
  }

  public int position() {
    return start + at;
  }

  public boolean skip(char expected) {
    boolean found = window[at] == expected;
    at += found ? 1 : 0;
    return found;
  }

  public boolean skip(byte[] expected) {
    for (int i = 0; i < expected.length; i++) {
      if (window[at + i] != expected[i]) {
        return false;
      }
    }
    at += expected.length;
    return true;
  }

  /** Skips spaces and tabs, and tells whether there were any. */
  public boolean skipBlanks() {
    int from = at;
    while (window[at] == ' ' || window[at] == '\t') {
      at++;
    }
    return at > from;
  }

  /** Skips a line's end, if that is next. */
  public boolean skipLineEnd() {
    skip('\r');
    return skip('\n');
  }

  /** A whole number of up to nine digits, or -1. */
  public int index() {
    int end = at;
    int value = 0;
    for (int c; (c = window[end]) >= '0' && c <= '9'; end++) {
      value = value * 10 + (c - '0');
    }
    boolean valid = end > at && end - at <= 9;
    at = end;
    return valid ? value : -1;
  }

  /** A decimal with no exponent, or NaN. */
  public double decimal() {
    boolean negative = skip('-');
    int end = at;
    int point = -1;
    long digits = 0;
    for (int c; (c = window[end]) >= '0' ? c <= '9' : c == '.' && point < 0; end++) {
      if (c == '.') {
        point = end;
      } else {
        digits = digits * 10 + (c - '0');
      }
    }
    int count = end - at - (point < 0 ? 0 : 1);
    at = end;
    if (count == 0 || count > MAX_DIGITS) {
      return Double.NaN;
    }
    double value = (double) digits / POWERS_OF_TEN[point < 0 ? 0 : end - point - 1];
    return negative ? -value : value;
  }
}
