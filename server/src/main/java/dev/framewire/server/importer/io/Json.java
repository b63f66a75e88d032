package dev.framewire.server.importer.io;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value that may be absent, and knows its place in the document, so that an error reads as
 * {@code meshes[0].primitives[2].indices: 9 (expected: 0 to 4)}.
 */
public final class Json {
  /** About what the tree takes for one value. */
  private static final int BYTES_PER_VALUE = 96;

  private final @Nullable JsonElement value;
  private final @Nullable Json parent;
  private final Object key;

  private Json(@Nullable JsonElement value, @Nullable Json parent, Object key) {
    this.value = value == null || value.isJsonNull() ? null : value;
    this.parent = parent;
    this.key = key;
  }

  public static Json parse(ByteBuffer encoded, Budget budget) {
    return parse(encoded, budget, "glTF");
  }

  /** {@code document} is what errors call the file. */
  public static Json parse(ByteBuffer encoded, Budget budget, String document) {
    ByteBuffer text = Encodings.narrow(encoded, budget);
    budget.reserve(text.limit(), 3);
    byte[] bytes = Bytes.copy(text, 0, text.limit());
    long values = 0;
    for (byte b : bytes) {
      values += b == ',' || b == '{' ? 1 : 0;
    }
    budget.reserve(values, BYTES_PER_VALUE);
    var reader = new com.google.gson.stream.JsonReader(new StringReader(Encodings.decode(bytes)));
    try {
      return new Json(JsonParser.parseReader(reader), null, document);
    } catch (JsonParseException | NumberFormatException e) {
      if (e.getCause() instanceof OutOfMemoryError error) {
        throw error;
      }

      throw BadModel.because(
          "the "
              + document
              + "'s JSON is truncated or malformed at "
              + Text.clean(reader.getPath()));
    } finally {
      budget.release(text.limit(), 2);
    }
  }

  public boolean isArray() {
    return value instanceof JsonArray;
  }

  public boolean exists() {
    return value != null;
  }

  /** An object's member. Members of an absent value are absent. */
  public Json get(String name) {
    return new Json(value == null ? null : object().get(name), this, name);
  }

  public Json extension(String name) {
    return get("extensions").get(name);
  }

  public Set<String> keys() {
    return value == null ? Set.of() : object().keySet();
  }

  private JsonObject object() {
    if (value instanceof JsonObject object) {
      return object;
    }
    throw wrong("an object");
  }

  /** An array's length; 0 if it is absent. */
  public int size() {
    return value == null ? 0 : array().size();
  }

  public Json at(int index) {
    return new Json(array().get(index), this, index);
  }

  /** The item of this array whose index the reference holds. */
  public Json at(Json reference) {
    return at(reference.index(size()));
  }

  public List<Json> items() {
    var items = new ArrayList<Json>(size());
    for (int i = 0; i < size(); i++) {
      items.add(at(i));
    }
    return items;
  }

  private JsonArray array() {
    if (value instanceof JsonArray array) {
      return array;
    }
    throw wrong("an array");
  }

  public String text(String otherwise) {
    if (value == null) {
      return otherwise;
    }
    if (value instanceof JsonPrimitive primitive) {
      return primitive.getAsString();
    }
    throw wrong("a string");
  }

  public String name() {
    return get("name").text("");
  }

  public boolean isTrue() {
    return text("").equals("true");
  }

  /** A number that is finite even as a float. */
  public double number() {
    try {
      double number = Double.parseDouble(value instanceof JsonPrimitive ? text("") : "");
      if (Float.isFinite((float) number)) {
        return number;
      }
    } catch (NumberFormatException e) {
      throw wrong("a number");
    }
    throw wrong("a finite number");
  }

  public double number(double otherwise) {
    return value == null ? otherwise : number();
  }

  /**
   * A distance with no bound if it is absent, or is the zero or huge number that stands for that.
   */
  public float distance() {
    try {
      float distance = Float.parseFloat(text("0"));
      if (!Float.isNaN(distance)) {
        return distance > 0 ? distance : Float.POSITIVE_INFINITY;
      }
    } catch (NumberFormatException e) {
      throw wrong("a number");
    }
    throw wrong("a number");
  }

  /** An array as long as the default, which is not changed. */
  public double[] numbers(double... otherwise) {
    if (value == null) {
      return otherwise.clone();
    }
    if (size() != otherwise.length) {
      throw wrong(otherwise.length + " numbers");
    }
    var numbers = new double[otherwise.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = at(i).number();
    }
    return numbers;
  }

  /** The array cut or filled to the default's length. */
  public float[] floats(float... otherwise) {
    float[] numbers = otherwise.clone();
    for (int i = 0; i < Math.min(size(), numbers.length); i++) {
      numbers[i] = (float) at(i).number();
    }
    return numbers;
  }

  /** A whole number from 0. */
  public long count() {
    double number = number();
    if (number < 0 || number != Math.rint(number)) {
      throw wrong("a whole number from 0");
    }
    return (long) number;
  }

  public long count(long otherwise) {
    return value == null ? otherwise : count();
  }

  public int index(int size) {
    double number = number();
    if (number < 0 || number >= size || number != Math.rint(number)) {
      throw BadModel.index(path(), text(""), size);
    }
    return (int) number;
  }

  /** -1 if absent. */
  public int optionalIndex(int size) {
    return value == null ? -1 : index(size);
  }

  public Failure wrong(String expected) {
    String shown = "missing";
    if (value instanceof JsonArray array) {
      shown = "an array of " + array.size();
    } else if (value != null) {
      shown = value.isJsonObject() ? "an object" : value.getAsString();
    }
    return BadModel.expected(path(), shown, expected);
  }

  public String path() {
    if (parent == null) {
      return key.toString();
    }
    if (key instanceof String name) {
      return (parent.parent == null ? "" : parent.path() + ".") + Text.clean(name);
    }
    return parent.path() + "[" + key + "]";
  }
}
