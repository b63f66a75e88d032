package dev.framewire.server.importer.usd.layer;

import dev.framewire.server.codec.Half;
import dev.framewire.server.importer.io.Budget;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the values of a binary USD file, each once. A value is described by 64 bits: three flags,
 * a type, and 48 bits that are the value itself or its offset.
 */
final class CrateValues {
  private static final long ARRAY = 1L << 63;
  private static final long INLINE = 1L << 62;
  private static final long COMPRESSED = 1L << 61;
  private static final long ARRAY_EDIT = 1L << 60;
  private static final long PAYLOAD = (1L << 48) - 1;
  private static final int MIN_COMPRESSED_COUNT = 16;

  private static final int STRING = 10;
  private static final int TOKEN = 11;
  private static final int ASSET = 12;
  private static final int TOKEN_LIST_OP = 32;
  private static final int STRING_LIST_OP = 33;
  private static final int PATH_LIST_OP = 34;
  private static final int REFERENCE_LIST_OP = 35;
  private static final int TOKEN_VECTOR = 41;
  private static final int SPECIFIER = 42;
  private static final int VARIANT_SELECTIONS = 45;
  private static final int TIME_SAMPLES = 46;
  private static final int ONE_PAYLOAD = 47;
  private static final int DOUBLE_VECTOR = 48;
  private static final int LAYER_OFFSETS = 49;
  private static final int STRING_VECTOR = 50;
  private static final int PAYLOAD_LIST_OP = 55;
  private static final int TIME_CODE = 56;

  /** A list operation's parts in the order of the file, and the bit that announces each. */
  private static final List<String> EDITS = List.of("", "add", "prepend", "append", "delete");

  private static final int[] EDIT_BITS = {2, 4, 32, 64, 8};

  private enum Scalar {
    BYTE(1),
    INT(4),
    LONG(8),
    HALF(2),
    FLOAT(4),
    DOUBLE(8);

    final int bytes;

    Scalar(int bytes) {
      this.bytes = bytes;
    }

    double read(ByteBuffer in) {
      return switch (this) {
        case BYTE -> in.get() & 255;
        case INT -> in.getInt();
        case LONG -> (double) in.getLong();
        case HALF -> Half.toFloat(in.getShort());
        case FLOAT -> in.getFloat();
        case DOUBLE -> in.getDouble();
      };
    }
  }

  /** A type made of numbers. {@code rows} is above 1 for a matrix. */
  private record Numeric(Scalar scalar, int rows, int columns) {
    static @Nullable Numeric of(int type) {
      List<Scalar> kinds = List.of(Scalar.DOUBLE, Scalar.FLOAT, Scalar.HALF, Scalar.INT);
      return switch (type) {
        case 1, 2 -> new Numeric(Scalar.BYTE, 1, 1);
        case 3, 4, SPECIFIER -> new Numeric(Scalar.INT, 1, 1);
        case 5, 6 -> new Numeric(Scalar.LONG, 1, 1);
        case 7, 8, 9 -> new Numeric(kinds.get(9 - type), 1, 1);
        case TIME_CODE -> new Numeric(Scalar.DOUBLE, 1, 1);
        case 13, 14, 15 -> new Numeric(Scalar.DOUBLE, type - 11, type - 11);
        case 16, 17, 18 -> new Numeric(kinds.get(type - 16), 1, 4);
        default ->
            type >= 19 && type <= 30
                ? new Numeric(kinds.get((type - 19) % 4), 1, 2 + (type - 19) / 4)
                : null;
      };
    }

    int width() {
      return rows * columns;
    }
  }

  private final CrateInput file;
  private final int version;
  private final String[] tokens;
  private final ByteBuffer strings;
  private final IntFunction<String> paths;
  private final Budget budget;
  private final Map<Long, Object> decoded = new HashMap<>();

  /** {@code version} is the minor one, and {@code strings} holds indices of tokens. */
  CrateValues(
      CrateInput file,
      int version,
      String[] tokens,
      ByteBuffer strings,
      IntFunction<String> paths,
      Budget budget) {
    this.file = file;
    this.version = version;
    this.tokens = tokens;
    this.strings = strings;
    this.paths = paths;
    this.budget = budget;
  }

  Spec.Lazy lazy(long description) {
    return () -> decoded.computeIfAbsent(description, this::decode);
  }

  private static int typeOf(long description) {
    return (int) (description >> 48) & 255;
  }

  /** A type that no picture depends on reads as blocked. */
  private Object decode(long description) {
    budget.reserve(1, 96);
    int type = typeOf(description);
    long payload = description & PAYLOAD;
    Numeric numeric = Numeric.of(type);
    if ((description & ARRAY_EDIT) != 0) {
      return Spec.BLOCKED;
    } else if ((description & ARRAY) != 0) {
      return payload == 0
          ? List.of()
          : array(file.at(payload), type, (description & COMPRESSED) != 0);
    } else if ((description & INLINE) != 0) {
      return switch (type) {
        case STRING -> string((int) payload);
        case TOKEN, ASSET -> token((int) payload);
        default -> numeric == null ? Spec.BLOCKED : inline(numeric, (int) payload);
      };
    }
    CrateInput in = file.at(payload);
    return switch (type) {
      case TOKEN_LIST_OP -> listOp(in, () -> token(in.readInt()));
      case STRING_LIST_OP -> listOp(in, () -> string(in.readInt()));
      case PATH_LIST_OP -> listOp(in, () -> paths.apply(in.readInt()));
      case REFERENCE_LIST_OP -> listOp(in, () -> reference(in));
      case PAYLOAD_LIST_OP -> listOp(in, () -> payload(in, true));
      case ONE_PAYLOAD -> onePayload(in);
      case TOKEN_VECTOR -> list(in.count(4), () -> token(in.readInt()));
      case STRING_VECTOR -> list(in.count(4), () -> string(in.readInt()));
      case DOUBLE_VECTOR -> doubles(in, Scalar.DOUBLE, in.count(8));
      case LAYER_OFFSETS -> doubles(in, Scalar.DOUBLE, 2L * in.count(16));
      case VARIANT_SELECTIONS -> selections(in);
      case TIME_SAMPLES -> timeSamples(in);
      default -> numeric == null ? Spec.BLOCKED : doubles(in, numeric.scalar(), numeric.width());
    };
  }

  private String token(int index) {
    return tokens[file.index("a token's index", index, tokens.length)];
  }

  private String string(int index) {
    return token(strings.getInt(4 * file.index("a string's index", index, strings.limit() / 4)));
  }

  /** A wider type is narrowed: to 32 bits, or to a byte for each component or diagonal entry. */
  private static double[] inline(Numeric type, int bits) {
    ByteBuffer in = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(0, bits);
    double[] values = new double[type.width()];
    for (int i = 0; i < type.columns(); i++) {
      if (type.width() * type.scalar().bytes <= 4) {
        values[i] = type.scalar().read(in);
      } else if (type.width() == 1) {
        values[i] = (type.scalar() == Scalar.LONG ? Scalar.INT : Scalar.FLOAT).read(in);
      } else {
        values[type.rows() > 1 ? i * (type.rows() + 1) : i] = in.get();
      }
    }
    return values;
  }

  private double[] doubles(CrateInput in, Scalar scalar, long count) {
    ByteBuffer bytes = in.take(count, scalar.bytes);
    budget.reserve(count, Double.BYTES);
    double[] values = new double[(int) count];
    Arrays.setAll(values, i -> scalar.read(bytes));
    return values;
  }

  private Object array(CrateInput in, int type, boolean compressed) {
    if (version < 5) {
      in.readInt();
    }
    int count =
        in.index(
            "an array's length", version < 7 ? in.readInt() : in.readLong(), Integer.MAX_VALUE);
    Numeric numeric = Numeric.of(type);
    if (numeric == null) {
      return switch (type) {
        case TOKEN -> list(count, () -> token(in.readInt()));
        case STRING, ASSET -> list(count, () -> string(in.readInt()));
        default -> Spec.BLOCKED;
      };
    }
    Scalar scalar = numeric.scalar();
    if (compressed && count >= MIN_COMPRESSED_COUNT) {
      return scalar == Scalar.INT || scalar == Scalar.LONG
          ? in.compressedInts(count, scalar.bytes)
          : compressedReals(in, scalar, count);
    }
    long length = (long) count * numeric.width();
    if (scalar == Scalar.FLOAT) {
      ByteBuffer bytes = in.take(length, 4);
      float[] floats = budget.floats(length);
      bytes.asFloatBuffer().get(floats);
      return floats;
    } else if (scalar == Scalar.INT) {
      ByteBuffer bytes = in.take(length, 4);
      int[] ints = budget.ints(length);
      bytes.asIntBuffer().get(ints);
      return ints;
    }
    return doubles(in, scalar, length);
  }

  /** Whole numbers are stored as integers, and others as indices into a table. */
  private double[] compressedReals(CrateInput in, Scalar scalar, int count) {
    int code = in.readByte();
    if (code != 'i' && code != 't') {
      throw in.damaged("an array has the unknown compression " + code);
    }
    double[] table = code == 't' ? doubles(in, scalar, in.readInt()) : null;
    int[] ints = in.compressedInts(count, 4);
    budget.reserve(count, Double.BYTES);
    double[] values = new double[count];
    Arrays.setAll(
        values,
        i -> table == null ? ints[i] : table[in.index("a table's index", ints[i], table.length)]);
    return values;
  }

  private List<Object> list(int count, Supplier<Object> item) {
    var items = new ArrayList<>();
    while (items.size() < count) {
      budget.reserve(1, 48);
      items.add(item.get());
    }
    return items;
  }

  private ListOp listOp(CrateInput in, Supplier<Object> item) {
    int bits = in.readByte();
    var list = new ListOp();
    if ((bits & 1) != 0) {
      list.edit("", List.of());
    }
    for (int i = 0; i < EDITS.size(); i++) {
      if ((bits & EDIT_BITS[i]) != 0) {
        list.edit(EDITS.get(i), list(in.count(4), item));
      }
    }
    return list;
  }

  private Reference payload(CrateInput in, boolean timed) {
    return new Reference(
        string(in.readInt()),
        paths.apply(in.readInt()),
        timed ? in.readDouble() : 0,
        timed ? in.readDouble() : 1);
  }

  private ListOp onePayload(CrateInput in) {
    Reference payload = payload(in, version >= 8);
    var list = new ListOp();
    list.edit(
        "", payload.asset().isEmpty() && payload.path().isEmpty() ? List.of() : List.of(payload));
    return list;
  }

  /** A reference is a payload followed by a dictionary of custom data. */
  private Reference reference(CrateInput in) {
    Reference reference = payload(in, true);
    for (int left = in.count(12); left > 0; left--) {
      budget.reserve(1, 16);
      in.readInt();
      in.followOffset();
    }
    return reference;
  }

  private Map<String, String> selections(CrateInput in) {
    var selections = new HashMap<String, String>();
    for (int left = in.count(8); left > 0; left--) {
      budget.reserve(1, 48);
      selections.put(string(in.readInt()), string(in.readInt()));
    }
    return selections;
  }

  private Object timeSamples(CrateInput in) {
    long timesAt = in.followOffset();
    long count = in.followOffset();
    if (count == 0) {
      return Spec.BLOCKED;
    }
    if (typeOf(timesAt) == TIME_SAMPLES
        || !(decode(timesAt) instanceof double[] times)
        || times.length != count) {
      throw in.damaged("an attribute's times and values differ in number");
    }
    return new TimeSamples(times, list(times.length, () -> lazy(in.readLong())));
  }
}
