package dev.framewire.server.importer.gltf;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.importer.reader.ModelInput;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A glTF's buffers and buffer views, each fetched or decompressed when it is first used. */
final class GltfBuffers {
  private final GltfFile file;
  private final ModelInput source;
  private final Json buffers;
  private final Json views;
  private final Map<Integer, ByteBuffer> openBuffers = new HashMap<>();
  private final Map<Integer, ByteBuffer> openViews = new HashMap<>();

  GltfBuffers(GltfFile file, ModelInput source) {
    this.file = file;
    this.source = source;
    buffers = file.json().get("buffers");
    views = file.json().get("bufferViews");
  }

  /** Looks for the buffers' files, so that the client can be asked for them. */
  void findFiles() {
    for (Json buffer : buffers.items()) {
      if (!meshopt(buffer).get("fallback").isTrue()) {
        findFile(buffer);
      }
    }
  }

  /** Looks for the file of a buffer or an image; null if it has none or it is not at hand. */
  @Nullable String findFile(Json owner) {
    String uri = owner.get("uri").text("");
    return isData(uri) ? null : source.files().find(source.name(), spellings(uri));
  }

  static String[] spellings(String uri) {
    return new String[] {Encodings.percentDecode(uri), uri};
  }

  static boolean isData(String uri) {
    return uri.regionMatches(true, 0, "data:", 0, 5);
  }

  /** The bytes of a data URI. */
  ByteBuffer data(Json uri) {
    String text = uri.text("");
    int comma = text.indexOf(',');
    if (!text.regionMatches(true, comma - 7, ";base64", 0, 7)) {
      return source.budget().direct(Encodings.percentDecodeBytes(text.substring(comma + 1)));
    }
    String payload = text.substring(comma + 1);
    try {
      return source.budget().direct(Base64.getDecoder().decode(payload));
    } catch (IllegalArgumentException notPlain) {
      String plain =
          Encodings.percentDecode(payload)
              .replaceAll("\\s", "")
              .replace('-', '+')
              .replace('_', '/');
      try {
        return source.budget().direct(Base64.getDecoder().decode(plain));
      } catch (IllegalArgumentException e) {
        throw BadModel.because(uri.path() + " is not valid base64");
      }
    }
  }

  /** The bytes of the buffer view that the reference names. */
  ByteBuffer view(Json reference) {
    return openViews.computeIfAbsent(
        reference.index(views.size()),
        index -> {
          Json compressed = meshopt(views.at(index));
          return compressed.exists()
              ? Meshopt.decode(compressed, range(compressed), source.budget())
              : range(views.at(index));
        });
  }

  /** 0 if the view's elements are tightly packed. */
  long stride(Json reference) {
    return views.at(reference).get("byteStride").count(0);
  }

  private ByteBuffer range(Json view) {
    int index = view.get("buffer").index(buffers.size());
    ByteBuffer buffer = openBuffers.computeIfAbsent(index, this::open);
    long offset = view.get("byteOffset").count(0);
    long length = view.get("byteLength").count();
    long end = Counts.add(offset, length);
    if (end > buffer.limit()) {
      throw BadModel.because(
          "%s is out of range: it ends at byte %d, and buffer %d has %d"
              .formatted(view.path(), end, index, buffer.limit()));
    }
    return Bytes.slice(buffer, (int) offset, (int) length);
  }

  private ByteBuffer open(int index) {
    Json buffer = buffers.at(index);
    String uri = buffer.get("uri").text("");
    ByteBuffer bytes = file.binary();
    if (isData(uri)) {
      bytes = data(buffer.get("uri"));
    } else if (!uri.isEmpty()) {
      String found = findFile(buffer);
      if (found == null) {
        source.files().askClient();
        throw new Failure(
            Reason.FILE_MISSING, "the buffer " + Text.quote(spellings(uri)[0]) + " was not found");
      }
      bytes = source.files().open(found);
    } else if (bytes == null) {
      throw BadModel.because(buffer.path() + " has no uri, and the file has no binary chunk");
    }
    // Some exporters count the padding that they did not write.
    long length = buffer.get("byteLength").count(0);
    if (bytes.limit() + 3L < length) {
      String name = uri.isEmpty() || isData(uri) ? buffer.path() : Text.quote(uri);
      throw BadModel.truncated(name, bytes.limit(), length);
    }
    return bytes;
  }

  private static Json meshopt(Json owner) {
    Json first = owner.extension(GltfExtensions.MESHOPT.get(0));
    return first.exists() ? first : owner.extension(GltfExtensions.MESHOPT.get(1));
  }
}
