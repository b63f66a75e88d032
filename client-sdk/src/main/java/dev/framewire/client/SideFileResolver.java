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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds on disk the files that a model names, and only where the model may look. One thread uses
 * it, for one batch of names: it remembers the folders that it has listed.
 *
 * <p>Every check is made on the real path, so a symbolic link leads nowhere that a name could not.
 */
final class SideFileResolver {
  private static final Set<String> IMAGES =
      Set.of(
          "png", "jpg", "jpeg", "webp", "avif", "ktx2", "ktx", "dds", "tga", "bmp", "gif", "tif",
          "tiff", "psd", "hdr", "exr");

  /** The model's folder, and that of the file itself if the model is a link. */
  private final List<Path> modelFolders;

  private final @Nullable Path assetRoot;
  private final Set<Path> bases = new LinkedHashSet<>();
  private final Map<Path, Map<String, Path>> listings = new HashMap<>();
  private final Set<String> refused = new LinkedHashSet<>();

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
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot >= 0 && IMAGES.contains(name.substring(dot + 1).toLowerCase(Locale.ROOT));
  }

  /** The real path of the best match that the model may read, if there is one. */
  Optional<Path> find(String name) {
    var candidates = new ArrayList<>(NameSearch.candidates(name));
    String path = NameSearch.normalize(name);
    if (path.startsWith("/")) {
      candidates.add(0, path);
    }
    boolean outside = false;
    for (String candidate : candidates) {
      for (Path base : bases) {
        Path file = locate(base, candidate);
        if (file != null && isAllowed(file)) {
          return Optional.of(file);
        }
        outside |= file != null;
      }
    }
    if (outside) {
      refused.add(name);
    }
    return Optional.empty();
  }

  /** The names whose files exist, but only where the model may not look. */
  Set<String> refused() {
    return refused;
  }

  private boolean isAllowed(Path file) {
    if (assetRoot != null) {
      return file.startsWith(assetRoot);
    }
    for (Path home : modelFolders) {
      if (file.startsWith(home) || (isImage(file) && isInSibling(home, file))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isInSibling(Path home, Path file) {
    Path parent = home.getParent();
    if (parent == null || !file.startsWith(parent)) {
      return false;
    }
    Path below = parent.relativize(file);
    // The siblings of a top folder, such as /tmp, hold the whole machine.
    boolean nearEnough = parent.getParent() != null || below.getNameCount() == 2;
    return below.getNameCount() >= 2 && nearEnough && !below.getName(0).toString().startsWith(".");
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
