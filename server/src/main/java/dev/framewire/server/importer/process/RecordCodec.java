package dev.framewire.server.importer.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.importer.io.Budget;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries records between the server and an importer process. The declared types say what comes
 * next, so the stream names no class, and every length that is read is charged to a budget.
 */
final class RecordCodec {
  private final ByteBuffer chunk = ByteBuffer.allocate(1 << 16).order(ByteOrder.nativeOrder());
  private final Map<Class<?>, RecordComponent[]> components = new HashMap<>();
  private final DataInputStream in;
  private final DataOutputStream out;

  /** One thread may read while another writes only if they use a codec each. */
  RecordCodec(InputStream in, OutputStream out) {
    this.in = new DataInputStream(new BufferedInputStream(in, chunk.capacity()));
    this.out = new DataOutputStream(new BufferedOutputStream(out, chunk.capacity()));
  }

  void write(Class<?> type, Object value) throws IOException {
    try {
      writeValue(type, value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    out.flush();
  }

  <T> T read(Class<T> type, Budget budget) throws IOException {
    try {
      return type.cast(requireNonNull(readValue(type, budget)));
    } catch (Failure e) {
      throw e;
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new IOException("malformed stream", e);
    }
  }

  private void writeValue(Type type, @Nullable Object value)
      throws IOException, ReflectiveOperationException {
    out.writeBoolean(value != null);
    if (value == null) {
      return;
    }
    if (value instanceof Number number) {
      out.writeDouble(number.doubleValue());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof Enum<?> constant) {
      out.writeInt(constant.ordinal());
    } else if (value instanceof String text) {
      writeValue(ByteBuffer.class, ByteBuffer.wrap(text.getBytes(UTF_8)));
    } else if (value instanceof List<?> list) {
      out.writeInt(list.size());
      for (Object item : list) {
        writeValue(argument(type, 0), item);
      }
    } else if (value instanceof Map<?, ?> map) {
      out.writeInt(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        writeValue(argument(type, 0), entry.getKey());
        writeValue(argument(type, 1), entry.getValue());
      }
    } else if (value instanceof Record) {

      Class<?> declared = (Class<?>) type;
      if (declared.isSealed()) {
        out.writeInt(List.of(declared.getPermittedSubclasses()).indexOf(value.getClass()));
      }
      for (RecordComponent component : componentsOf(value.getClass())) {
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        writeValue(component.getGenericType(), accessor.invoke(value));
      }
    } else {
      writeBulk(value);
    }
  }

  private void writeBulk(Object value) throws IOException {
    int length =
        value instanceof ByteBuffer bytes
            ? bytes.limit()
            : java.lang.reflect.Array.getLength(value);
    int size = itemSize(value.getClass());
    out.writeInt(length);
    for (int at = 0, count; at < length; at += count) {
      count = Math.min(length - at, chunk.capacity() / size);
      if (value instanceof float[] floats) {
        chunk.asFloatBuffer().put(floats, at, count);
      } else if (value instanceof int[] ints) {
        chunk.asIntBuffer().put(ints, at, count);
      } else if (value instanceof double[] doubles) {
        chunk.asDoubleBuffer().put(doubles, at, count);
      } else {
        chunk.put(0, (ByteBuffer) value, at, count);
      }
      out.write(chunk.array(), 0, count * size);
    }
  }

  private @Nullable Object readValue(Type type, Budget budget)
      throws IOException, ReflectiveOperationException {
    if (!in.readBoolean()) {
      return null;
    }
    Class<?> raw = (Class<?>) (type instanceof ParameterizedType p ? p.getRawType() : type);
    if (raw == int.class || raw == Integer.class) {
      return (int) in.readDouble();
    } else if (raw == float.class) {
      return (float) in.readDouble();
    } else if (raw == double.class) {
      return in.readDouble();
    } else if (raw == boolean.class) {
      return in.readBoolean();
    } else if (raw.isEnum()) {
      return raw.getEnumConstants()[in.readInt()];
    } else if (raw == String.class) {
      in.readBoolean();
      return new String(in.readNBytes(readLength(budget, 2)), UTF_8);
    } else if (raw == List.class) {
      var list = new ArrayList<>();
      for (int left = readLength(budget, 32); left > 0; left--) {
        list.add(readValue(argument(type, 0), budget));
      }
      return List.copyOf(list);
    } else if (raw == Map.class) {
      var map = new LinkedHashMap<>();
      for (int left = readLength(budget, 64); left > 0; left--) {
        map.put(readValue(argument(type, 0), budget), readValue(argument(type, 1), budget));
      }
      return Collections.unmodifiableMap(map);
    } else if (raw.isArray() || raw == ByteBuffer.class) {
      return readBulk(raw, budget);
    }
    return readRecord(raw.isSealed() ? raw.getPermittedSubclasses()[in.readInt()] : raw, budget);
  }

  private Object readRecord(Class<?> type, Budget budget)
      throws IOException, ReflectiveOperationException {
    RecordComponent[] parts = componentsOf(type);
    var types = new Class<?>[parts.length];
    var values = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      types[i] = parts[i].getType();
      values[i] = readValue(parts[i].getGenericType(), budget);
    }
    Constructor<?> constructor = type.getDeclaredConstructor(types);
    constructor.setAccessible(true);
    return constructor.newInstance(values);
  }

  private Object readBulk(Class<?> type, Budget budget) throws IOException {
    int size = itemSize(type);
    int length = type.isArray() ? readLength(budget, size) : in.readInt();
    Object value =
        type.isArray()
            ? java.lang.reflect.Array.newInstance(type.getComponentType(), length)
            : budget.bytes(length);
    for (int at = 0, count; at < length; at += count) {
      count = Math.min(length - at, chunk.capacity() / size);
      in.readFully(chunk.array(), 0, count * size);
      if (value instanceof float[] floats) {
        chunk.asFloatBuffer().get(floats, at, count);
      } else if (value instanceof int[] ints) {
        chunk.asIntBuffer().get(ints, at, count);
      } else if (value instanceof double[] doubles) {
        chunk.asDoubleBuffer().get(doubles, at, count);
      } else {
        ((ByteBuffer) value).put(at, chunk, 0, count);
      }
    }
    return value;
  }

  private int readLength(Budget budget, int bytesEach) throws IOException {
    int length = in.readInt();
    budget.reserve(length, bytesEach);
    return length;
  }

  private static int itemSize(Class<?> type) {
    return type == double[].class ? Double.BYTES : type.isArray() ? Float.BYTES : 1;
  }

  private RecordComponent[] componentsOf(Class<?> type) {
    return components.computeIfAbsent(type, Class::getRecordComponents);
  }

  private static Type argument(Type type, int index) {
    return ((ParameterizedType) type).getActualTypeArguments()[index];
  }
}
