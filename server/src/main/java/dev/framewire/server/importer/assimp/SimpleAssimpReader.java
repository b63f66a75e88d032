package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.Xml;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;

/** A format that needs nothing but Assimp's reader. */
public final class SimpleAssimpReader implements ModelReader {
  private static final Pattern OFF_START =
      Pattern.compile("(?:#.*+\\s++){0,99}+(?:ST)?C?N?4?n?OFF[\\s0-9]");

  public static final ModelReader THREE_DS =
      new SimpleAssimpReader("3DS", UpAxis.Z, (bytes, head) -> is3ds(bytes));
  public static final ModelReader AMF =
      new SimpleAssimpReader(
          "AMF", UpAxis.Z, (bytes, head) -> head.startsWith("<") && head.contains("<amf"));
  public static final ModelReader OFF =
      new SimpleAssimpReader("OFF", UpAxis.Y, (bytes, head) -> OFF_START.matcher(head).lookingAt());

  private final Format format;
  private final BiPredicate<ByteBuffer, String> signature;

  private SimpleAssimpReader(String name, UpAxis up, BiPredicate<ByteBuffer, String> signature) {
    String id = name.toLowerCase(Locale.ROOT);
    this.format = new Format(id, name, List.of(id), up);
    this.signature = signature;
  }

  /** The main chunk, whose first child is the version or the editor's data. */
  private static boolean is3ds(ByteBuffer bytes) {
    return Bytes.matches(bytes, 0, "MM")
        && (Bytes.matches(bytes, 6, "\2\0") || Bytes.matches(bytes, 6, "=="));
  }

  @Override
  public Format format() {
    return format;
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return Match.LIKELY.when(signature.test(bytes, head));
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    ByteBuffer bytes = input.bytes();
    if (!is3ds(bytes)) {
      bytes = Encodings.narrow(bytes, input.budget());
    } else if (Integer.toUnsignedLong(bytes.getInt(2)) > bytes.limit()) {
      throw BadModel.truncated(
          "the 3DS file", bytes.limit(), Integer.toUnsignedLong(bytes.getInt(2)));
    }
    if (format.id().equals("amf")) {
      // Assimp's error for broken XML does not say what is wrong.
      var xml = new Xml(bytes, input.name(), input.budget());
      while (xml.next()) {
        input.budget().cancellation().check();
      }
    }
    AssimpTask.read(format, bytes, input, scene);
  }
}
