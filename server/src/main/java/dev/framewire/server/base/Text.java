package dev.framewire.server.base;

/** Makes users' text safe to put in a message. */
public final class Text {
  private static final int MAX_LENGTH = 256;

  private Text() {}

  /**
   * Cuts the text to a readable length, and replaces what could forge a line or drive a terminal.
   */
  public static String clean(String text) {
    var cleaned = new StringBuilder();
    text.codePoints()
        .limit(MAX_LENGTH)
        .forEach(c -> cleaned.appendCodePoint(isPrintable(c) ? c : '?'));
    return cleaned.length() < text.length() ? cleaned + "..." : cleaned.toString();
  }

  /** The cleaned text in double quotes. */
  public static String quote(String text) {
    return '"' + clean(text) + '"';
  }

  private static boolean isPrintable(int codePoint) {
    int type = Character.getType(codePoint);
    return type != Character.CONTROL
        && type != Character.SURROGATE
        && type != Character.LINE_SEPARATOR
        && type != Character.PARAGRAPH_SEPARATOR;
  }
}
