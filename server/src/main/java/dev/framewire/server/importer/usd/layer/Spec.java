package dev.framewire.server.importer.usd.layer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one layer says about a prim, a variant or a property, or about itself at the root.
 *
 * <p>Fields have the names that the binary format gives them. A number, vector or matrix is a
 * {@code double[]}. An array of them is a flat {@code float[]}, {@code int[]} or {@code double[]}.
 * Quaternions are x, y, z, w. Tokens, strings, assets and absolute paths are each a {@code String},
 * and their arrays a {@code List}. The rest are {@link ListOp}, {@link TimeSamples}, a {@code Map}
 * of variant selections, and {@link #BLOCKED}.
 */
public final class Spec {
  /** The value that hides every weaker opinion. */
  public static final Object BLOCKED = new Object();

  /** Prims, dictionaries and composition arcs are walked by recursion, no deeper than this. */
  public static final int MAX_DEPTH = 200;

  private static final int BYTES = 320;

  /** A value that is decoded only if it is used. */
  interface Lazy {
    Object get();
  }

  Map<String, Object> fields = new HashMap<>(4);
  private final Map<String, Spec> children = new LinkedHashMap<>(2);
  private final Map<String, Spec> properties = new LinkedHashMap<>(2);
  private final Map<String, Map<String, Spec>> variantSets = new LinkedHashMap<>(2);

  Spec(Budget budget) {
    budget.reserve(1, BYTES);
  }

  /** Reads a file of either kind, and returns its root. */
  public static Spec parse(String name, ByteBuffer bytes, Budget budget) {
    return Bytes.matches(bytes, 0, CrateParser.MAGIC)
        ? CrateParser.parse(name, bytes, budget)
        : TextParser.parse(name, bytes, budget);
  }

  public static void checkDepth(int depth, String what) {
    if (depth > MAX_DEPTH) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED, "depth of " + what, depth, "at most " + MAX_DEPTH);
    }
  }

  public boolean has(String field) {
    return fields.containsKey(field);
  }

  public @Nullable Object get(String field) {
    Object value = fields.get(field);
    return value instanceof Lazy lazy ? lazy.get() : value;
  }

  public String text(String field) {
    return get(field) instanceof String text ? text : "";
  }

  public double number(String field, double otherwise) {
    return get(field) instanceof double[] value && value.length == 1 ? value[0] : otherwise;
  }

  /** The items of a value that are of this type; none unless it is a list. */
  public static <T> List<T> items(@Nullable Object value, Class<T> type) {
    return value instanceof List<?> list
        ? list.stream().filter(type::isInstance).map(type::cast).toList()
        : List.of();
  }

  public Map<String, Spec> children() {
    return children;
  }

  public Map<String, Spec> properties() {
    return properties;
  }

  public Map<String, Spec> variants(String set) {
    return variantSets.getOrDefault(set, Map.of());
  }

  Spec addChild(String name, Budget budget) {
    return children.computeIfAbsent(name, key -> new Spec(budget));
  }

  Spec addProperty(String name, Budget budget) {
    return properties.computeIfAbsent(name, key -> new Spec(budget));
  }

  Spec addVariant(String set, String name, Budget budget) {
    return variantSets
        .computeIfAbsent(set, key -> new LinkedHashMap<>())
        .computeIfAbsent(name, key -> new Spec(budget));
  }
}
