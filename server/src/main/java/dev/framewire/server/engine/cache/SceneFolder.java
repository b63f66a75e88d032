package dev.framewire.server.engine.cache;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.scenefile.SceneFile;
import dev.framewire.server.scene.SceneLayout;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A scene file that has been read, and the files around it. Immutable.
 *
 * @param digests of the files that are known so far
 * @param unzipped the files' bytes if the scene came in a zip, and else none
 * @param complete true if the client has no further files
 */
record SceneFolder(
    SceneLayout<SceneFile.ModelName> layout,
    Map<String, Digest> digests,
    Map<Digest, ByteBuffer> unzipped,
    boolean complete) {
  static SceneFolder of(SceneFile file, ModelSource source, ByteBuffer root) {
    Map<String, Digest> digests = new HashMap<>();
    Map<Digest, ByteBuffer> unzipped = new HashMap<>();
    if (!Zip.isZip(root) && file.files().keySet().equals(source.files().keySet())) {
      return new SceneFolder(file.layout(), source.files(), unzipped, source.complete());
    }
    file.files()
        .forEach(
            (name, bytes) -> {
              MessageDigest hash = Digest.newHash();
              hash.update(bytes.duplicate());
              var digest = new Digest(HexFormat.of().formatHex(hash.digest()), bytes.remaining());
              digests.put(name, digest);
              unzipped.put(digest, bytes);
            });
    return new SceneFolder(file.layout(), digests, unzipped, true);
  }

  /** About how much memory it keeps. */
  long bytes() {
    return 1024L * layout.objects().size()
        + unzipped.keySet().stream().mapToLong(Digest::size).sum();
  }

  Digest digest(String name) {
    return requireNonNull(digests.get(name));
  }

  /**
   * A model, named from its own folder, so that scenes which keep it elsewhere share its import.
   */
  ModelSource source(SceneFile.ModelName model) {
    String root = SideFiles.fileName(model.file());
    return new ModelSource(root, Map.of(root, digest(model.file())), Set.of(), false, model.up());
  }

  /**
   * The files as a model sees them from its own folder. {@code client} has those that are not here.
   */
  FileSource seenFrom(String file, FileSource client, Call call) {
    String folder = SideFiles.folderOf(file);
    return new FileSource() {
      @Override
      public Map<Digest, ByteBuffer> fetch(Set<Digest> wanted) {
        return unzipped.isEmpty()
            ? client.fetch(wanted)
            : wanted.stream()
                .collect(
                    Collectors.toMap(
                        digest -> digest, digest -> requireNonNull(unzipped.get(digest))));
      }

      @Override
      public Map<String, Digest> lookUp(List<String> names) {
        Map<String, String> paths = new LinkedHashMap<>();
        names.forEach(
            name ->
                paths.put(
                    name,
                    NameSearch.isAbsolute(name) ? name : NameSearch.normalize(folder + name)));
        List<String> unknown =
            paths.values().stream().filter(path -> !digests.containsKey(path)).distinct().toList();
        Map<String, Digest> others =
            complete || unknown.isEmpty() ? Map.of() : client.lookUp(unknown);
        SideFiles here =
            SideFiles.closed(unopened(), new Budget(call.limits(), call.cancellation()));
        Map<String, Digest> found = new HashMap<>();
        paths.forEach(
            (name, path) -> {
              String known = complete ? here.find(file, name) : path;
              Digest digest =
                  digests.getOrDefault(Objects.requireNonNullElse(known, path), others.get(path));
              if (digest != null) {
                found.put(name, digest);
              }
            });
        return found;
      }
    };
  }

  /** Only the names matter to a search. */
  private Map<String, Supplier<ByteBuffer>> unopened() {
    return digests.keySet().stream()
        .collect(Collectors.toMap(name -> name, name -> () -> ByteBuffer.allocate(0)));
  }
}
