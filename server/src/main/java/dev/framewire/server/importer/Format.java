package dev.framewire.server.importer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The formats of model, and how to tell them apart. Content counts before the file's name. */
enum Format {
  GLTF("gltf"),
  OBJ("obj"),
  STL("stl"),
  PLY("ply"),
  FBX("fbx"),
  COLLADA("collada"),
  THREE_MF("3mf");

  static final String NAMES = "glTF, OBJ, STL, PLY, FBX, COLLADA, 3MF, or a zip of one";
  static final String BINARY_FBX = "Kaydara FBX Binary";

  private static final int HEAD_BYTES = 32 * 1024;

  /** In a class of their own, so that a glTF does not wait for them to compile. */
  private static final class Patterns {
    static final Pattern PLY = Pattern.compile("(?i)ply[ \\t]*+[\\r\\n]");
    static final Pattern OBJ =
        Pattern.compile("(?m)^[ \\t]*+(?:v(?:[ \\t]++[-+.0-9][-+.,0-9eE]*+){3}|mtllib[ \\t])");
  }

  final String id;

  Format(String id) {
    this.id = id;
  }

  /** For anything but a zip. */
  static Format of(ModelInput source) {
    String name = Text.quote(source.name());
    if (source.bytes().limit() == 0) {
      throw BadModel.because(name + " is empty");
    }
    Format format = ofContent(source.bytes(), source.budget());
    if (format != null) {
      return format;
    }
    // These may start in any way.
    String extension = SideFiles.extension(source.name());
    String head = head(source.bytes(), source.budget()).stripLeading();
    if (extension.equals("stl") && StlReader.mayBeBinary(source.bytes())) {
      return STL;
    } else if (extension.equals("obj") && head.indexOf('\0') < 0) {
      return OBJ;
    } else if (extension.equals("dae") && head.startsWith("<")) {
      return COLLADA;
    }
    throw new Failure(
        Reason.UNSUPPORTED_FORMAT,
        "the content of " + name + " is in no known model format (expected: " + NAMES + ")");
  }

  static @Nullable Format ofContent(ByteBuffer bytes, Budget budget) {
    if (StlReader.isExactBinary(bytes)) {
      return STL;
    } else if (Bytes.matches(bytes, 0, GltfFile.MAGIC)) {
      return GLTF;
    } else if (Bytes.matches(bytes, 0, BINARY_FBX)) {
      return FBX;
    }
    String head = head(bytes, budget).stripLeading();
    if (head.startsWith("{")) {
      return GLTF;
    } else if (head.startsWith("<")) {
      return head.contains("<COLLADA") ? COLLADA : null;
    } else if (Patterns.PLY.matcher(head).lookingAt()) {
      return PLY;
    } else if (head.startsWith("; FBX") || head.contains("FBXHeaderExtension:")) {
      return FBX;
    } else if (StlReader.isText(head)) {
      return STL;
    }
    return Patterns.OBJ.matcher(head).find() ? OBJ : null;
  }

  /** The start of the file as text, one character a byte. */
  static String head(ByteBuffer bytes, Budget budget) {
    ByteBuffer start = Bytes.slice(bytes, 0, Math.min(bytes.limit(), HEAD_BYTES));
    return Bytes.head(Encodings.narrow(start, budget), HEAD_BYTES);
  }
}
