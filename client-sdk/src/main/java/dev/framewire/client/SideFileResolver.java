package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.NameSearch;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds on disk the files that a model names, and only where the model may look. One thread uses
 * it, for one batch of names: it remembers the folders that it has listed.
 *
 * <p>Every check is made on the real path, so a symbolic link leads nowhere that a name could not.
 */
final class SideFileResolver {

  /** Why a file that exists is not sent. */
  enum Refusal {
    OUT_OF_REACH(
        "it exists, but outside the asset root, and so was not sent; name a folder that holds it with --asset-root or Scene.withAssetRoot"),
    HIDDEN("it is a hidden file, or in a hidden folder, and those are never sent");

    final String explanation;

    Refusal(String explanation) {
      this.explanation = explanation;
    }
  }

  /** The model's folder, and that of the file itself if the model is a link. */
  private final List<Path> modelFolders;

  private final @Nullable Path assetRoot;
  private final Set<Path> bases = new LinkedHashSet<>();
  private final Map<Path, Map<String, Path>> listings = new HashMap<>();
  private final Map<String, Refusal> refused = new LinkedHashMap<>();

  /**
   * All paths are real ones.
   *
   * @param referrers folders of side files, such as an MTL, that may themselves name files
   */
  SideFileResolver(List<Path> homes, @Nullable Path assetRoot, Collection<Path> referrers) {
    this.modelFolders = homes;
    this.assetRoot = assetRoot;
    bases.addAll(homes);
    bases.addAll(referrers);
    if (assetRoot != null) {
      bases.add(assetRoot);
    }
  }

  static boolean isImage(Path file) {
    return NameSearch.isImage(String.valueOf(file.getFileName()));
  }

  /** The real path of the best match that the model may read, if there is one. */
  Optional<Path> find(String name) {
    var candidates = new ArrayList<>(NameSearch.candidates(name));
    String path = NameSearch.normalize(name);
    if (path.startsWith("/")) {
      candidates.add(0, path);
    }
    Refusal refusal = null;
    for (String candidate : candidates) {
      for (Path base : bases) {
        Path file = locate(base, candidate);
        if (file == null) {
          continue;
        }
        if (!isInReach(file)) {
          refusal = refusal == null ? Refusal.OUT_OF_REACH : refusal;
        } else if (isHidden(file)) {
          refusal = Refusal.HIDDEN;
        } else {
          return Optional.of(file);
        }
      }
    }
    if (refusal != null) {
      refused.put(name, refusal);
    }
    return Optional.empty();
  }

  /** The names whose files exist, but only where the model may not look. */
  Map<String, Refusal> refused() {
    return refused;
  }

  private boolean isInReach(Path file) {
    if (assetRoot != null) {
      return file.startsWith(assetRoot);
    }
    return modelFolders.stream()
        .anyMatch(
            folder ->
                file.startsWith(folder) || (isImage(file) && isInTextureFolder(folder, file)));
  }

  /** Hidden folders that hold the model or the asset root do not count: the user chose those. */
  private boolean isHidden(Path file) {
    return Stream.concat(modelFolders.stream(), Stream.ofNullable(assetRoot))
        .filter(folder -> Objects.equals(folder.getRoot(), file.getRoot()))
        .allMatch(folder -> NameSearch.isHidden(folder.relativize(file).toString()));
  }

  /** Any other sibling of the model's folder may be another user's upload. */
  private static boolean isInTextureFolder(Path modelFolder, Path file) {
    Path parent = modelFolder.getParent();
    if (parent == null || !file.startsWith(parent)) {
      return false;
    }
    Path below = parent.relativize(file);
    return below.getNameCount() >= 2 && NameSearch.isTextureFolder(below.getName(0).toString());
  }

  /** Follows the path in its own letter case where that exists, and else in any. */
  private @Nullable Path locate(Path base, String candidate) {
    try {
      Path at = candidate.startsWith("/") ? requireNonNull(base.getRoot()) : base;
      for (String part : candidate.split("/")) {
        Path exact = at.resolve(part);
        at = Files.exists(exact) ? exact : listing(at).get(NameSearch.fold(part));
        if (at == null) {
          return null;
        }
      }
      return Files.isRegularFile(at) && Files.isReadable(at) ? at.toRealPath() : null;
    } catch (IOException | InvalidPathException e) {
      return null;
    }
  }

  private Map<String, Path> listing(Path folder) throws IOException {
    Map<String, Path> entries = listings.get(folder);
    if (entries == null) {
      entries = new HashMap<>();
      listings.put(folder, entries);
      // Opening a named pipe would block, even to list it.
      if (Files.isDirectory(folder)) {
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
          for (Path entry : stream) {
            entries.merge(
                NameSearch.fold(entry.getFileName().toString()),
                entry,
                (a, b) -> a.compareTo(b) <= 0 ? a : b);
          }
        } catch (DirectoryIteratorException e) {
          throw e.getCause();
        }
      }
    }
    return entries;
  }
}
