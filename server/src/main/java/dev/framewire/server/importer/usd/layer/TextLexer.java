package dev.framewire.server.importer.usd.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import java.nio.ByteBuffer;

/** The words, strings and numbers of a .usda file. */
final class TextLexer {
  private final String name;
  private final byte[] text;
  private int at;

  TextLexer(String name, ByteBuffer bytes, Budget budget) {
    this.name = name;
    ByteBuffer narrow = Encodings.narrow(bytes, budget);
    budget.reserve(narrow.limit(), 1);
    text = Bytes.copy(narrow, 0, narrow.limit());
    while (at < text.length && Character.isWhitespace(text[at])) {
      at++;
    }
    if (!startsWith("#usda")) {
      throw BadModel.because(
          Text.quote(name) + " is not a USD file: it starts with neither #usda nor PXR-USDC");
    }
  }

  /** The next character after white space and comments, or -1 at the end. */
  int peek() {
    while (at < text.length) {
      int next = text[at] & 255;
      if (next <= ' ') {
        at++;
      } else if (next == '#' || (next == '/' && startsWith("//"))) {
        while (at < text.length && text[at] != '\n' && text[at] != '\r') {
          at++;
        }
      } else if (next == '/' && startsWith("/*")) {
        quoted(2, "*/", false);
      } else {
        return next;
      }
    }
    return -1;
  }

  boolean take(char expected) {
    boolean found = peek() == expected;
    at += found ? 1 : 0;
    return found;
  }

  void expect(char expected) {
    if (!take(expected)) {
      throw error("'" + expected + "'");
    }
  }

  /** Skips a list's separators. False, and past the closing bracket, if no item follows. */
  boolean hasItem(char close) {
    while (peek() == ',' || peek() == ';') {
      at++;
    }
    if (peek() < 0) {
      throw error("'" + close + "'");
    }
    return !take(close);
  }

  boolean atString() {
    return peek() == '"' || peek() == '\'';
  }

  boolean atNumber() {
    int next = peek();
    return (next >= '0' && next <= '9')
        || next == '-'
        || next == '+'
        || next == '.'
        || atWord("inf")
        || atWord("nan")
        || atWord("true")
        || atWord("false");
  }

  boolean takeWord(String word) {
    boolean found = atWord(word);
    at += found ? word.length() : 0;
    return found;
  }

  private boolean atWord(String word) {
    return peek() == word.charAt(0) && startsWith(word) && !inWord(at + word.length());
  }

  /** An identifier, with its namespaces. */
  String word() {
    peek();
    int start = at;
    while (inWord(at)) {
      at++;
    }
    if (at == start) {
      throw error("a name");
    }
    return new String(text, start, at - start, UTF_8);
  }

  private boolean inWord(int index) {
    return index < text.length
        && (text[index] < 0
            || text[index] == '_'
            || text[index] == ':'
            || Character.isLetterOrDigit(text[index]));
  }

  double number() {
    peek();
    int start = at;
    while (at < text.length && inNumber(text[at])) {
      at++;
    }
    if (at > start && text[at - 1] > '9') {
      return switch (new String(text, start, at - start, UTF_8)) {
        case "true" -> 1;
        case "false" -> 0;
        case "inf" -> Double.POSITIVE_INFINITY;
        case "-inf" -> Double.NEGATIVE_INFINITY;
        case "nan", "-nan" -> Double.NaN;
        default -> throw notANumber(start);
      };
    }
    try {
      return JavaDoubleParser.parseDouble(text, start, at - start);
    } catch (NumberFormatException e) {
      throw notANumber(start);
    }
  }

  private static boolean inNumber(byte next) {
    return (next >= '0' && next <= '9')
        || next == '.'
        || next == '-'
        || next == '+'
        || next == 'E'
        || (next >= 'a' && next <= 'z');
  }

  private Failure notANumber(int start) {
    at = start;
    return error("a number");
  }

  String string() {
    if (!atString()) {
      throw error("a quoted string");
    }
    String quote = Character.toString(peek());
    quote = startsWith(quote.repeat(3)) ? quote.repeat(3) : quote;
    String raw = quoted(quote.length(), quote, true);
    return raw.indexOf('\\') < 0 ? raw : raw.replaceAll("\\\\([\"'\\\\])", "$1");
  }

  /** At an {@code @}. */
  String asset() {
    return startsWith("@@@")
        ? quoted(3, "@@@", true).replace("\\@@@", "@@@")
        : quoted(1, "@", false);
  }

  /** At a {@code <}. */
  String path() {
    return quoted(1, ">", false);
  }

  private String quoted(int opening, String close, boolean escapes) {
    int start = at + opening;
    for (at = start; at < text.length; at += escapes && text[at] == '\\' ? 2 : 1) {
      if (startsWith(close)) {
        at += close.length();
        return new String(text, start, at - close.length() - start, UTF_8);
      }
    }
    at = start - opening;
    throw error("a closing " + close);
  }

  private boolean startsWith(String prefix) {
    boolean same = prefix.length() <= text.length - at;
    for (int i = 0; same && i < prefix.length(); i++) {
      same = text[at + i] == prefix.charAt(i);
    }
    return same;
  }

  Failure error(String expected) {
    int line = 1;
    for (int i = 0; i < at; i++) {
      line += text[i] == '\n' ? 1 : 0;
    }
    String rest = new String(text, at, Math.min(24, text.length - at), UTF_8);
    String found = rest.lines().findFirst().map(Text::quote).orElse("the end of the file");
    return BadModel.expected("line " + line + " of " + Text.quote(name), found, expected);
  }
}
