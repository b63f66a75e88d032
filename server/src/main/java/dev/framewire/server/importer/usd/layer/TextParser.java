package dev.framewire.server.importer.usd.layer;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.io.Budget;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parses a .usda file. */
final class TextParser {
  private static final Map<String, String> FIELD_NAMES =
      Map.of(
          "inherits",
          "inheritPaths",
          "variants",
          "variantSelection",
          "variantSets",
          "variantSetNames");
  private static final Set<String> LIST_FIELDS =
      Set.of(
          "references", "payload", "inheritPaths", "specializes", "variantSetNames", "apiSchemas");
  private static final List<String> EDITS =
      List.of("prepend", "append", "add", "delete", "reorder");
  private static final List<String> SPECIFIERS = List.of("def", "over", "class");
  private static final int BYTES_PER_VALUE = 64;

  private final TextLexer in;
  private final Budget budget;
  private int depth;
  private double[] numbers = new double[16];
  private int count;

  private TextParser(TextLexer in, Budget budget) {
    this.in = in;
    this.budget = budget;
  }

  static Spec parse(String name, ByteBuffer bytes, Budget budget) {
    var parser = new TextParser(new TextLexer(name, bytes, budget), budget);
    var root = new Spec(budget);
    parser.metadata(root, "");
    while (parser.in.peek() >= 0) {
      if (!parser.in.take(';')) {
        parser.statement(root, "");
      }
    }
    budget.release(parser.numbers.length - 16, Double.BYTES);
    return root;
  }

  private void body(Spec prim, String path) {
    metadata(prim, path);
    in.expect('{');
    Spec.checkDepth(++depth, "USD prims");
    while (in.hasItem('}')) {
      statement(prim, path);
    }
    depth--;
  }

  private void statement(Spec prim, String path) {
    int specifier = keyword(SPECIFIERS);
    if (specifier >= 0) {
      String type = in.atString() ? "" : in.word();
      String name = in.string();
      if (name.isEmpty() || name.contains("/")) {
        throw in.error("a prim's name before this, not empty and with no slash");
      }
      Spec child = prim.addChild(name, budget);
      child.fields.put("specifier", new double[] {specifier});
      child.fields.put("typeName", type);
      body(child, path + "/" + name);
    } else if (in.takeWord("variantSet")) {
      String set = in.string();
      in.expect('=');
      in.expect('{');
      while (in.hasItem('}')) {
        body(prim.addVariant(set, in.string(), budget), path);
      }
    } else {
      property(prim, path);
    }
  }

  private int keyword(List<String> words) {
    return IntStream.range(0, words.size())
        .filter(i -> in.takeWord(words.get(i)))
        .findFirst()
        .orElse(-1);
  }

  private String edit() {
    int edit = keyword(EDITS);
    return edit < 0 ? "" : EDITS.get(edit);
  }

  private void property(Spec prim, String path) {
    String edit = edit();
    in.takeWord("custom");
    keyword(List.of("uniform", "varying", "config"));
    String type = in.word();
    if (edit.equals("reorder") && in.take('=')) {
      value("", path);
      return;
    }
    if (in.take('[')) {
      in.expect(']');
      type += "[]";
    }
    Spec property = prim.addProperty(in.word(), budget);
    property.fields.put("typeName", type);
    String part = in.take('.') ? in.word() : "";
    if (in.take('=')) {
      if (part.equals("connect") || (part.isEmpty() && type.equals("rel"))) {
        editList(property, part.isEmpty() ? "targetPaths" : "connectionPaths", edit, path);
      } else if (part.equals("timeSamples")) {
        timeSamples(property, type, path);
      } else if (part.equals("spline")) {
        skipBraces();
        property.fields.put("spline", Spec.BLOCKED);
      } else {
        property.fields.put(part.isEmpty() ? "default" : part, value(type, path));
      }
    }
    metadata(property, path);
  }

  private void skipBraces() {
    in.expect('{');
    for (int open = 1; open > 0; ) {
      if (in.atString()) {
        in.string();
      } else if (in.peek() < 0) {
        throw in.error("'}'");
      } else {
        open += in.peek() == '{' ? 1 : in.peek() == '}' ? -1 : 0;
        in.expect((char) in.peek());
      }
    }
  }

  private void timeSamples(Spec property, String type, String path) {
    var samples = new TreeMap<Double, Object>();
    in.expect('{');
    while (in.hasItem('}')) {
      double time = in.number();
      in.expect(':');
      samples.put(time, value(type, path));
    }
    if (!samples.isEmpty()) {
      double[] times = samples.keySet().stream().mapToDouble(time -> time).toArray();
      property.fields.put("timeSamples", new TimeSamples(times, List.copyOf(samples.values())));
    }
  }

  private void metadata(Spec spec, String path) {
    if (!in.take('(')) {
      return;
    }
    while (in.hasItem(')')) {
      if (in.atString()) {
        in.string();
        continue;
      }
      String edit = edit();
      String key = in.word();
      String field = FIELD_NAMES.getOrDefault(key, key);
      in.expect('=');
      if (LIST_FIELDS.contains(field)) {
        editList(spec, field, edit, path);
      } else if (field.equals("subLayers")) {
        List<Reference> layers = Spec.items(list(true, path), Reference.class);
        spec.fields.put(field, layers.stream().map(Reference::asset).toList());
        spec.fields.put(
            "subLayerOffsets",
            layers.stream()
                .flatMap(layer -> Stream.of(layer.offset(), layer.scale()))
                .mapToDouble(number -> number)
                .toArray());
      } else {
        spec.fields.put(field, value("", path));
      }
    }
  }

  private void editList(Spec spec, String field, String edit, String path) {
    ListOp list = spec.get(field) instanceof ListOp known ? known : new ListOp();
    list.edit(edit, list(field.equals("references") || field.equals("payload"), path));
    spec.fields.put(field, list);
  }

  /** None, one item, or several in brackets. */
  private List<Object> list(boolean references, String path) {
    if (in.takeWord("None")) {
      return List.of();
    }
    var items = new ArrayList<>();
    boolean several = in.take('[');
    while (several ? in.hasItem(']') : items.isEmpty()) {
      items.add(references ? reference(path) : value("", path));
    }
    return items;
  }

  private Reference reference(String from) {
    if (in.peek() != '@' && in.peek() != '<') {
      throw in.error("an @asset@ or a <path>");
    }
    String asset = in.peek() == '@' ? in.asset() : "";
    String path = in.peek() == '<' ? absolute(in.path(), from) : "";
    var options = new Spec(budget);
    Spec.checkDepth(++depth, "USD values");
    metadata(options, from);
    depth--;
    return new Reference(asset, path, options.number("offset", 0), options.number("scale", 1));
  }

  /** Resolves a path against a prim's, and drops its variant selections. */
  private static String absolute(String written, String from) {
    String path = written.contains("{") ? written.replaceAll("\\{[^{}]*+}", "/") : written;
    var parts = new ArrayList<String>();
    for (String part : (path.startsWith("/") ? path : from + "/" + path).split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty()) {
        parts.remove(parts.size() - 1);
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return written.isEmpty() ? "" : ("/" + String.join("/", parts)).replace("/.", ".");
  }

  /** {@code type} is empty where the file states none. */
  private Object value(String type, String path) {
    budget.reserve(1, BYTES_PER_VALUE);
    if (in.takeWord("None")) {
      return Spec.BLOCKED;
    } else if (in.atString()) {
      return in.string();
    } else if (in.peek() == '@') {
      return in.asset();
    } else if (in.peek() == '<') {
      return absolute(in.path(), path);
    }
    Spec.checkDepth(++depth, "USD values");
    count = 0;
    Object value;
    if (in.take('{')) {
      value = dictionary(path);
    } else if (in.take('[')) {
      value = array(type, path);
    } else if (in.peek() == '(' || in.atNumber()) {
      tuple(type.startsWith("quat"));
      value = doubles();
    } else {
      value = in.word();
    }
    depth--;
    return value;
  }

  private Map<String, Object> dictionary(String path) {
    var entries = new HashMap<String, Object>();
    while (in.hasItem('}')) {
      String key;
      if (in.peek() == '<') {
        key = in.path();
        in.expect(':');
      } else {
        in.word();
        if (in.take('[')) {
          in.expect(']');
        }
        key = in.atString() ? in.string() : in.word();
        in.expect('=');
      }
      entries.put(key, value("", path));
    }
    return entries;
  }

  private Object array(String type, String path) {
    if (in.peek() != '(' && !in.atNumber()) {
      var items = new ArrayList<>();
      while (in.hasItem(']')) {
        items.add(value("", path));
      }
      return items;
    }
    boolean quaternions = type.startsWith("quat");
    while (in.hasItem(']')) {
      tuple(quaternions);
    }
    if (type.equals("int[]")) {
      int[] ints = budget.ints(count);
      Arrays.setAll(ints, i -> (int) numbers[i]);
      return ints;
    } else if (!type.matches("(float\\d?|half\\d?|\\w+[\\dt][fh])\\[]")) {
      return doubles();
    }
    float[] floats = budget.floats(count);
    for (int i = 0; i < count; i++) {
      floats[i] = (float) numbers[i];
    }
    return floats;
  }

  private double[] doubles() {
    budget.reserve(count, Double.BYTES);
    return Arrays.copyOf(numbers, count);
  }

  /** Adds a number, or all those of a vector or a matrix. */
  private void tuple(boolean quaternion) {
    int start = count;
    int open = 0;
    do {
      if (in.take('(')) {
        open++;
      } else if (open > 0 && in.take(')')) {
        open--;
      } else if (open == 0 || !in.take(',')) {
        if (count == numbers.length) {
          budget.check(Limit.IMPORT_BYTES, 2L * count * Double.BYTES, "bytes of a USD array");
          budget.reserve(count, Double.BYTES);
          numbers = Arrays.copyOf(numbers, 2 * count);
        }
        numbers[count++] = in.number();
      }
    } while (open > 0);
    if (quaternion && count - start == 4) {
      double real = numbers[start];
      System.arraycopy(numbers, start + 1, numbers, start, 3);
      numbers[start + 3] = real;
    }
  }
}
