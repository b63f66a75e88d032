package dev.framewire.server.importer.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Walks the start tags of an XML file. It reads no DTD, and so no entity and no other file.
 *
 * <p>The JDK's parser refuses a prefix that is not declared, which slicers write, and makes a
 * string of every attribute, which is most of the time of reading a large 3MF. This one works on
 * the bytes.
 */
public final class Xml {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_ATTRIBUTES = 256;
  private static final Pattern REFERENCE =
      Pattern.compile("&(#[0-9]{1,7}|#x\\p{XDigit}{1,6}|\\w*+);");
  private static final Map<String, String> ENTITIES =
      Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "apos", "'");

  private final ByteBuffer text;
  private final NumberCursor cursor;
  private final String file;
  private final Budget budget;
  private final Map<String, String> namespaces = new HashMap<>(Map.of("xml", ""));
  private final String[] open = new String[MAX_DEPTH + 1];

  /** For each attribute, where its name without the prefix and its value start and end. */
  private final int[] attributes = new int[MAX_ATTRIBUTES * 4];

  private final List<String> prefixes = new ArrayList<>();
  private final byte[] digits = new byte[64];
  private String qualifiedName = "";
  private String name = "";
  private @Nullable String undeclaredPrefix;
  private int attributeCount;
  private int at;
  private int previous;
  private int depth;
  private int tags;
  private boolean empty;

  public Xml(ByteBuffer bytes, String file, Budget budget) {
    this.text = Encodings.narrow(bytes, budget);
    this.file = file;
    cursor = new NumberCursor(text);
    this.budget = budget;
  }

  /** Moves to the next start tag; false at the end. */
  public boolean next() {
    depth -= empty ? 1 : 0;
    empty = false;
    while (true) {
      while (at < text.limit() && text.get(at) != '<') {
        at++;
      }
      if (at == text.limit()) {
        require(depth == 0 && tags > 0);
        return false;
      }
      budget.poll(++tags);
      switch (byteAt(++at)) {
        case '?' -> skipPast("?>");
        case '!' -> skipDeclaration();
        case '/' -> endTag();
        default -> {
          startTag();
          return true;
        }
      }
    }
  }

  private void skipDeclaration() {
    if (Bytes.matches(text, at, "!--")) {
      skipPast("-->");
    } else {
      skipPast(Bytes.matches(text, at, "![CDATA[") ? "]]>" : ">");
    }
  }

  private void skipPast(String end) {
    int found = Bytes.indexOf(text, end, at);
    require(found >= 0);
    at = found + end.length();
  }

  private void endTag() {
    int start = ++at;
    skipName();
    require(depth > 0 && spells(start, at, open[--depth]));
    skipSpace();
    require(byteAt(at++) == '>');
  }

  private void startTag() {
    int start = at;
    int local = skipName();
    if (!spells(start, at, qualifiedName)) {
      qualifiedName = latin1(start, at);
      name = latin1(local, at);
    }
    prefixes.clear();
    if (local > start) {
      prefixes.add(latin1(start, local - 1));
    }
    attributeCount = 0;
    for (skipSpace(); byteAt(at) != '>' && byteAt(at) != '/'; skipSpace()) {
      attribute();
    }
    empty = byteAt(at) == '/';
    at += empty ? 1 : 0;
    require(byteAt(at++) == '>');
    if (depth == MAX_DEPTH) {
      throw BadModel.expected(place(), "tags " + (depth + 1) + " deep", "at most " + MAX_DEPTH);
    }
    open[depth++] = qualifiedName;
    for (int i = 0; i < prefixes.size(); i++) {
      undeclaredPrefix =
          namespaces.containsKey(prefixes.get(i)) ? undeclaredPrefix : prefixes.get(i);
    }
  }

  private void attribute() {
    int start = at;
    int local = skipName();
    int end = at;
    skipSpace();
    require(byteAt(at++) == '=');
    skipSpace();
    int quote = byteAt(at++);
    require((quote == '"' || quote == '\'') && attributeCount < MAX_ATTRIBUTES);
    int value = at;
    while (byteAt(at) != quote) {
      at++;
    }
    if (local > start && spells(start, local, "xmlns:")) {
      if (namespaces.put(latin1(local, end), decode(value, at)) == null) {
        budget.reserve(at - start + 128L, 1);
      }
    } else {
      if (local > start) {
        prefixes.add(latin1(start, local - 1));
      }
      int slot = attributeCount++ * 4;
      attributes[slot] = local;
      attributes[slot + 1] = end;
      attributes[slot + 2] = value;
      attributes[slot + 3] = at;
    }
    at++;
  }

  /** Returns where the name starts after its prefix. */
  private int skipName() {
    int local = at;
    for (int c; (c = byteAt(at)) > ' ' && c != '=' && c != '>' && c != '/' && c != '<'; at++) {
      local = c == ':' ? at + 1 : local;
    }
    require(at > local);
    return local;
  }

  private void skipSpace() {
    while (byteAt(at) <= ' ') {
      at++;
    }
  }

  private int byteAt(int offset) {
    require(offset < text.limit());
    return text.get(offset) & 0xff;
  }

  private boolean spells(int start, int end, String expected) {
    return end - start == expected.length() && Bytes.matches(text, start, expected);
  }

  private String latin1(int start, int end) {
    return new String(Bytes.copy(text, start, end), ISO_8859_1);
  }

  private String decode(int start, int end) {
    String value = Encodings.decode(Bytes.copy(text, start, end));
    return value.indexOf('&') < 0
        ? value
        : REFERENCE
            .matcher(value)
            .replaceAll(match -> Matcher.quoteReplacement(resolve(match.group(1))));
  }

  private String resolve(String reference) {
    if (!reference.startsWith("#")) {
      require(ENTITIES.containsKey(reference));
      return ENTITIES.getOrDefault(reference, "");
    }
    boolean hex = reference.startsWith("#x");
    int code = Integer.parseInt(reference.substring(hex ? 2 : 1), hex ? 16 : 10);
    require(Character.isValidCodePoint(code));
    return Character.toString(code);
  }

  /** The spelling of an empty tag with numbers as its only attributes, for {@link #nextPlain}. */
  public static final class PlainTag {
    private final byte[][] pieces;

    public PlainTag(String name, String... attributes) {
      pieces = new byte[attributes.length][];
      Arrays.setAll(
          pieces,
          i -> ((i == 0 ? "<" + name : "\"") + " " + attributes[i] + "=\"").getBytes(ISO_8859_1));
    }
  }

  /**
   * After an empty tag, takes the next one if it is spelled just so, which is much quicker than
   * {@link #next}. It does not become the current tag.
   */
  public boolean nextPlain(PlainTag tag, double[] values) {
    cursor.seek(at);
    do {
      cursor.skipBlanks();
    } while (cursor.skipLineEnd());
    for (int i = 0; i < tag.pieces.length; i++) {
      values[i] = cursor.skip(tag.pieces[i]) ? cursor.decimal() : Double.NaN;
      if (Double.isNaN(values[i])) {
        return false;
      }
    }
    boolean quoted = cursor.skip('"');
    cursor.skipBlanks();
    if (!(empty && quoted && cursor.skip('/') && cursor.skip('>'))) {
      return false;
    }
    budget.poll(++tags);
    previous = at;
    at = cursor.position();
    return true;
  }

  /** Leaves the tag that {@link #nextPlain} has just taken to {@link #next}. */
  public void undoPlain() {
    at = previous;
  }

  /** The tag's name without its prefix. */
  public String name() {
    return name;
  }

  /** The number of tags around this one. */
  public int depth() {
    return depth - 1;
  }

  /** The text between this tag and the next, trimmed. */
  public String content() {
    int end = empty ? at : Bytes.indexOf(text, "<", at);
    return end < 0 ? "" : decode(at, end).trim();
  }

  /** Null if the prefix has not been declared. */
  public @Nullable String namespace(String prefix) {
    return namespaces.get(prefix);
  }

  /** A prefix that has been used without a declaration, if there is one. */
  public @Nullable String undeclaredPrefix() {
    return undeclaredPrefix;
  }

  public int attributeCount() {
    return attributeCount;
  }

  private int slot(String attribute) {
    for (int slot = 0; slot < attributeCount * 4; slot += 4) {
      if (spells(attributes[slot], attributes[slot + 1], attribute)) {
        return slot;
      }
    }
    return -1;
  }

  /** An attribute in any namespace; empty if absent. */
  public String text(String attribute) {
    int slot = slot(attribute);
    return slot < 0 ? "" : decode(attributes[slot + 2], attributes[slot + 3]);
  }

  public double number(String attribute) {
    int slot = slot(attribute);
    if (slot < 0) {
      throw wrong(attribute, "a number");
    }
    return numberAt(slot, attribute);
  }

  public double number(String attribute, double otherwise) {
    int slot = slot(attribute);
    return slot < 0 || attributes[slot + 2] == attributes[slot + 3]
        ? otherwise
        : numberAt(slot, attribute);
  }

  private double numberAt(int slot, String attribute) {
    int start = attributes[slot + 2];
    int length = attributes[slot + 3] - start;
    byte[] bytes = length > digits.length ? new byte[length] : digits;
    for (int i = 0; i < length; i++) {
      bytes[i] = text.get(start + i);
    }
    try {
      return JavaDoubleParser.parseDouble(bytes, 0, length);
    } catch (NumberFormatException e) {
      throw wrong(attribute, "a number");
    }
  }

  /** An attribute's list of numbers. */
  public double[] numbers(String attribute) {
    String list = text(attribute).trim();
    try {
      return list.isEmpty()
          ? new double[0]
          : Arrays.stream(list.split("\\s+")).mapToDouble(JavaDoubleParser::parseDouble).toArray();
    } catch (NumberFormatException e) {
      throw wrong(attribute, "a number");
    }
  }

  /** A whole number from 0, or the default if the attribute is absent. */
  public int index(String attribute, int otherwise) {
    double number = number(attribute, otherwise);
    if (number != (int) number || (number < 0 && number != otherwise)) {
      throw wrong(attribute, "a whole number from 0");
    }
    return (int) number;
  }

  public Failure wrong(String attribute, String expected) {
    return BadModel.expected(place() + ", " + attribute, Text.quote(text(attribute)), expected);
  }

  private String place() {
    return Text.quote(file) + ", line " + line();
  }

  private long line() {
    return 1
        + IntStream.range(0, Math.min(at, text.limit())).filter(i -> text.get(i) == '\n').count();
  }

  private void require(boolean condition) {
    if (!condition) {
      throw malformed();
    }
  }

  private Failure malformed() {
    return BadModel.because(
        "the XML of " + Text.quote(file) + " is truncated or malformed at line " + line());
  }
}
