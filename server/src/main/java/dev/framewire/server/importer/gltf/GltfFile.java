package dev.framewire.server.importer.gltf;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Json;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A .gltf or .glb file, opened.
 *
 * @param binary a GLB's binary chunk
 */
record GltfFile(Json json, @Nullable ByteBuffer binary) {
  static final String MAGIC = "glTF";
  static final int JSON_CHUNK = 0x4e4f534a;
  static final int BINARY_CHUNK = 0x004e4942;

  static GltfFile open(ByteBuffer bytes, Budget budget) {
    GltfFile file =
        Bytes.matches(bytes, 0, MAGIC)
            ? openBinary(bytes, budget)
            : new GltfFile(Json.parse(bytes, budget), null);
    Json asset = file.json.get("asset");
    if (!asset.exists()) {
      throw BadModel.because("the JSON is not glTF: it has no \"asset\"");
    }
    String version = asset.get("version").text("2.0");
    if (!version.startsWith("2")) {
      throw unsupportedVersion(version);
    }
    return file;
  }

  private static GltfFile openBinary(ByteBuffer bytes, Budget budget) {
    if (bytes.limit() < 20) {
      throw BadModel.truncated("the GLB file", bytes.limit(), 20);
    }
    if (bytes.getInt(4) != 2) {
      throw unsupportedVersion(bytes.getInt(4));
    }
    long length = Integer.toUnsignedLong(bytes.getInt(8));
    if (length > bytes.limit()) {
      throw BadModel.truncated("the GLB file", bytes.limit(), length);
    }
    ByteBuffer text = null;
    ByteBuffer binary = null;
    int at = 12;
    while (at + 8L <= length && (text == null || binary == null)) {
      long end = at + 8 + Integer.toUnsignedLong(bytes.getInt(at));
      if (end > bytes.limit()) {
        throw BadModel.truncated("the GLB file", bytes.limit(), end);
      }
      ByteBuffer chunk = Bytes.slice(bytes, at + 8, bytes.getInt(at));
      if (bytes.getInt(at + 4) == JSON_CHUNK && text == null) {
        text = chunk;
      } else if (bytes.getInt(at + 4) == BINARY_CHUNK) {
        binary = chunk;
      }
      at = (int) end;
    }
    if (text == null) {
      throw BadModel.because("the GLB file has no JSON chunk");
    }
    return new GltfFile(Json.parse(text, budget), binary);
  }

  private static Failure unsupportedVersion(Object version) {
    return Failure.expected(Reason.UNSUPPORTED_FORMAT, "glTF version", version, "2.0");
  }
}
