package dev.framewire.server.importer.ply;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.NumberType;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.reader.ModelInput;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A PLY file's header, and the numbers after it in either of its encodings. */
final class PlyFile {
  /**
   * One value of an element.
   *
   * @param lengthType null unless it is a list
   */
  record Property(String name, NumberType type, @Nullable NumberType lengthType) {}

  /** A kind of item, of which the file has {@code count} in a row. */
  record Element(String name, long count, List<Property> properties) {
    /** The index of the first of these names that is a single number, or -1. */
    int scalar(String... names) {
      return find(false, names);
    }

    int list(String... names) {
      return find(true, names);
    }

    private int find(boolean list, String... names) {
      for (String wanted : names) {
        for (int i = 0; i < properties.size(); i++) {
          Property property = properties.get(i);
          if (property.name.equals(wanted) && (property.lengthType != null) == list) {
            return i;
          }
        }
      }
      return -1;
    }
  }

  private final List<Element> elements = new ArrayList<>();
  private final List<String> textures = new ArrayList<>();
  private final Budget budget;
  private final ByteBuffer data;
  private final TextScanner in;
  private boolean binary;
  private int at;

  PlyFile(ModelInput source) {
    budget = source.budget();
    data = Encodings.narrow(source.bytes(), budget);
    in = new TextScanner(data, source.name(), budget);
    while (!(in.anyWord() && in.is("end_header"))) {
      headerLine();
      if (!in.nextLine()) {
        throw BadModel.because("the PLY file is truncated: its header has no end_header");
      }
    }
    in.nextLine();
    at = in.position();
    checkCounts();
  }

  List<Element> elements() {
    return elements;
  }

  /** The files of MeshLab's {@code comment TextureFile} lines. */
  List<String> textures() {
    return textures;
  }

  private void headerLine() {
    budget.reserve(1, 128);
    if (in.is("format")) {
      in.word();
      binary = !in.is("ascii");
      if (in.is("binary_big_endian")) {
        data.order(ByteOrder.BIG_ENDIAN);
      } else if (binary && !in.is("binary_little_endian")) {
        throw in.unexpected("ascii, binary_little_endian or binary_big_endian");
      }
    } else if (in.is("element")) {
      String name = name();
      double count = in.nextNumber();
      if (!(count >= 0)) {
        throw in.unexpected("a count");
      }
      elements.add(new Element(name, (long) count, new ArrayList<>()));
    } else if (in.is("property") && !elements.isEmpty()) {
      in.word();
      NumberType lengthType = null;
      if (in.is("list")) {
        in.word();
        lengthType = type();
        in.word();
      }
      NumberType type = type();
      elements.get(elements.size() - 1).properties.add(new Property(name(), type, lengthType));
    } else if (in.is("comment") && in.word() && in.is("texturefile")) {
      textures.add(TextScanner.unquote(in.rest()));
    }
  }

  private String name() {
    in.word();
    return in.text().toLowerCase(Locale.ROOT);
  }

  private NumberType type() {
    return switch (in.text().toLowerCase(Locale.ROOT)) {
      case "char", "int8" -> NumberType.BYTE;
      case "uchar", "uint8" -> NumberType.UNSIGNED_BYTE;
      case "short", "int16" -> NumberType.SHORT;
      case "ushort", "uint16" -> NumberType.UNSIGNED_SHORT;
      case "int", "int32" -> NumberType.INT;
      case "uint", "uint32" -> NumberType.UNSIGNED_INT;
      case "float", "float32" -> NumberType.FLOAT;
      case "double", "float64" -> NumberType.DOUBLE;
      default -> throw in.unexpected("a PLY number type");
    };
  }

  /** The number of items that the header gives for an element's name. */
  long count(String name) {
    long count = 0;
    for (Element element : elements) {
      count = Counts.add(count, element.name.equals(name) ? element.count : 0);
    }
    return count;
  }

  private void checkCounts() {
    if (count("face") > 0) {
      budget.check(Limit.TRIANGLES, count("face"), "triangles");
    } else if (count("tristrips") == 0) {
      budget.check(Limit.TRIANGLES, count("vertex"), "points");
    }
    long least = at;
    for (Element element : elements) {
      for (Property property : element.properties) {
        NumberType first = property.lengthType == null ? property.type : property.lengthType;
        least = Counts.add(least, Counts.multiply(element.count, binary ? first.bytes : 1));
      }
    }
    if (least > data.limit()) {
      throw BadModel.truncated("the PLY file", data.limit(), least);
    }
  }

  double next(NumberType type) {
    if (!binary) {
      in.anyWord();
      return in.number();
    }
    if (at > data.limit() - type.bytes) {
      throw BadModel.truncated("the PLY file", data.limit(), (long) at + type.bytes);
    }
    at += type.bytes;
    return type.read(data, at - type.bytes);
  }

  /** Takes the items of lists. */
  interface ListSink {
    void accept(int property, double value);
  }

  /** Reads one item: its single numbers into the array, and its lists into the sink. */
  void readItem(Element element, double[] scalars, ListSink lists) {
    for (int i = 0; i < scalars.length; i++) {
      Property property = element.properties.get(i);
      if (property.lengthType == null) {
        scalars[i] = next(property.type);
      } else {
        for (long left = length(element, property.lengthType); left > 0; left--) {
          lists.accept(i, next(property.type));
        }
      }
    }
  }

  private long length(Element element, NumberType type) {
    // Deleting the faces by hand tends to leave their list in the header, as the vertices' last.
    if (!binary && element.name.equals("vertex") && element.properties.get(0).lengthType == null) {
      return in.word() ? (long) in.number() : 0;
    }
    return (long) next(type);
  }
}
