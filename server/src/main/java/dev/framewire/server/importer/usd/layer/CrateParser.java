package dev.framewire.server.importer.usd.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses the tables of a binary USD file, a crate. Its values stay in the file until used. */
final class CrateParser {
  static final String MAGIC = "PXR-USDC";
  private static final int MIN_VERSION = 4;
  private static final int NAME_BYTES = 16;
  private static final int BYTES_PER_TEXT = 48;

  private final CrateInput file;
  private final Budget budget;
  private final Map<String, Long> sections = new HashMap<>();
  private final String[] tokens;
  private final Spec root;
  private @Nullable Entry[] paths = new Entry[0];

  /** A path without its variant selections, and the spec at it. */
  private record Entry(String path, Spec spec, int depth) {}

  private CrateParser(CrateInput file, Budget budget) {
    this.file = file;
    this.budget = budget;
    root = new Spec(budget);
    CrateInput contents = file.at(file.at(16).readLong());
    for (int left = contents.count(NAME_BYTES + 16); left > 0; left--) {
      String name = Bytes.head(contents.take(NAME_BYTES, 1), NAME_BYTES).trim();
      sections.put(name, contents.readLong());
      contents.readLong();
    }
    tokens = readTokens(section("TOKENS"));
  }

  static Spec parse(String name, ByteBuffer bytes, Budget budget) {
    var file = new CrateInput(name, bytes, budget);
    int major = file.at(8).readByte();
    int minor = file.at(9).readByte();
    if (major != 0 || minor < MIN_VERSION) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FORMAT,
          "crate version of " + Text.quote(name),
          major + "." + minor,
          "0.4 or a later 0.x");
    }
    var parser = new CrateParser(file, budget);
    parser.readPaths(parser.section("PATHS"));
    CrateInput list = parser.section("STRINGS");
    ByteBuffer strings = list.take(list.readLong(), Integer.BYTES);
    parser.readSpecs(new CrateValues(file, minor, parser.tokens, strings, parser::path, budget));
    return parser.root;
  }

  private CrateInput section(String name) {
    Long start = sections.get(name);
    if (start == null) {
      throw file.damaged("it has no " + name + " section");
    }
    return file.at(start);
  }

  private String[] readTokens(CrateInput in) {
    long count = in.readLong();
    long size = in.readLong();
    byte[] text = in.expand(size, size).array();
    budget.reserve(file.index("the number of tokens", count, size + 1), BYTES_PER_TEXT);
    budget.reserve(size, 1);
    var all = new String[(int) count];
    for (int i = 0, start = 0; i < all.length; i++) {
      int end = start;
      while (text[file.index("the end of a token", end, size)] != 0) {
        end++;
      }
      all[i] = new String(text, start, end - start, UTF_8);
      start = end + 1;
    }
    return all;
  }

  private String token(int index) {
    return tokens[file.index("a token's index", index, tokens.length)];
  }

  /** An entry that no path fills is the empty path. */
  private String path(int index) {
    Entry entry = paths[file.index("a path's index", index, paths.length)];
    return entry == null ? "" : entry.path();
  }

  /** The tree is stored depth first. Each entry says where its first child and next sibling are. */
  private void readPaths(CrateInput in) {
    long total = in.readLong();
    long count = in.readLong();
    int[] indices = in.compressedInts(count, 4);
    int[] elements = in.compressedInts(count, 4);
    int[] jumps = in.compressedInts(count, 4);
    paths = new Entry[file.index("the number of paths", total, 2 * count + 2)];
    @Nullable Entry[] parents = new Entry[indices.length];
    for (int i = 0; i < indices.length; i++) {
      Entry parent = parents[i];
      if (parent == null && i > 0) {
        throw file.damaged("its paths do not form a tree");
      }
      Entry entry = parent == null ? new Entry("", root, 0) : below(parent, elements[i]);
      paths[file.index("a path's index", indices[i], paths.length)] = entry;
      if (jumps[i] > 0 || jumps[i] == -1) {
        parents[file.index("a path's child", i + 1L, count)] = entry;
      }
      if (jumps[i] >= 0) {
        parents[file.index("a path's sibling", (long) i + Math.max(1, jumps[i]), count)] = parent;
      }
    }
  }

  private Entry below(Entry parent, int element) {
    String name = token(Math.abs(element));
    int depth = parent.depth() + 1;
    Spec.checkDepth(depth, "USD prims");
    budget.reserve((long) parent.path().length() + name.length() + BYTES_PER_TEXT, 1);
    Spec spec = parent.spec();
    int equals = name.indexOf('=');
    if (element < 0) {
      return new Entry(parent.path() + "." + name, spec.addProperty(name, budget), depth);
    } else if (name.startsWith("{") && name.endsWith("}") && equals > 0) {
      String variant = name.substring(equals + 1, name.length() - 1);
      Spec target =
          variant.isEmpty()
              ? new Spec(budget)
              : spec.addVariant(name.substring(1, equals), variant, budget);
      return new Entry(parent.path(), target, depth);
    } else if (name.isEmpty() || (name.contains("/") && !name.startsWith("["))) {
      throw file.damaged("a prim is named " + Text.quote(name));
    }
    return new Entry(parent.path() + "/" + name, spec.addChild(name, budget), depth);
  }

  private void readSpecs(CrateValues values) {
    CrateInput in = section("FIELDS");
    int[] names = in.compressedInts(in.readLong(), 4);
    ByteBuffer descriptions = in.expand(8L * names.length, 8L * names.length + 1);
    in = section("FIELDSETS");
    int[] sets = in.compressedInts(in.readLong(), 4);
    var fieldsByStart = new HashMap<Integer, Map<String, Object>>();
    var fields = new HashMap<String, Object>();
    for (int i = 0, start = 0; i < sets.length; i++) {
      budget.reserve(1, 2 * BYTES_PER_TEXT);
      if (sets[i] == -1) {
        fieldsByStart.put(start, fields);
        fields = new HashMap<>();
        start = i + 1;
      } else {
        int field = file.index("a field's index", sets[i], names.length);
        fields.put(token(names[field]), values.lazy(descriptions.getLong(8 * field)));
      }
    }
    in = section("SPECS");
    long count = in.readLong();
    int[] specPaths = in.compressedInts(count, 4);
    int[] specSets = in.compressedInts(count, 4);
    for (int i = 0; i < specPaths.length; i++) {
      Entry entry = paths[file.index("a path's index", specPaths[i], paths.length)];
      Map<String, Object> found = fieldsByStart.get(specSets[i]);
      if (entry == null || found == null) {
        throw file.damaged("spec " + i + " has no path or no fields");
      }
      entry.spec().fields = found;
    }
    for (Entry entry : paths) {
      if (entry != null) {
        tidy(entry.spec());
      }
    }
  }

  /** Drops the paths that are only targets, and puts the children in their authored order. */
  private void tidy(Spec spec) {
    budget.cancellation().check();
    spec.properties().values().removeIf(property -> property.fields.isEmpty());
    Map<String, Spec> children = spec.children();
    children.values().removeIf(child -> child.fields.isEmpty());
    if (children.size() > 1) {
      for (String name : Spec.items(spec.get("primChildren"), String.class)) {
        Spec child = children.remove(name);
        if (child != null) {
          children.put(name, child);
        }
      }
    }
  }
}
