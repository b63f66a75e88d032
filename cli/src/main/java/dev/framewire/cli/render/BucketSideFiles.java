package dev.framewire.cli.render;

import dev.framewire.client.SideFileLoader;
import dev.framewire.internal.NameSearch;
import dev.framewire.internal.ViewOptions;
import dev.framewire.server.source.Bucket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a model's side files in its bucket, as forgivingly and within the same bounds as in a
 * folder.
 */
final class BucketSideFiles implements SideFileLoader {
  private final Bucket bucket;
  private final TemporaryFolder temporary;

  /** Keys that end with a slash, or are empty for the bucket's top. */
  private final String folder;

  private final @Nullable String assetRoot;

  /** The model's folder, and those of side files that may themselves name files. */
  private final Set<String> bases = new LinkedHashSet<>();

  private final Map<String, Optional<List<String>>> listings = new HashMap<>();
  private final Map<String, Path> downloaded = new HashMap<>();

  BucketSideFiles(
      Bucket bucket, String model, @Nullable Path assetRoot, TemporaryFolder temporary) {
    this.bucket = bucket;
    this.temporary = temporary;
    folder = parent(Locations.key(model));
    bases.add(folder);
    if (assetRoot == null) {
      this.assetRoot = null;
    } else {
      String root = Locations.text(assetRoot) + "/";
      if (!Locations.bucket(root).equals(Locations.bucket(model))) {
        throw ViewOptions.invalid("asset-root", root, "a folder in " + Locations.bucket(model));
      }
      this.assetRoot = Locations.key(root);
      bases.add(Locations.key(root));
    }
  }

  @Override
  public Optional<Path> load(String name) {
    for (String candidate : NameSearch.candidates(name)) {
      for (String base : List.copyOf(bases)) {
        String key = locate(base, candidate);
        Path file = key != null && isAllowed(key) ? download(key) : null;
        if (file != null) {
          return Optional.of(file);
        }
      }
    }
    return Optional.empty();
  }

  private @Nullable Path download(String key) {
    Path known = downloaded.get(key);
    if (known != null) {
      return known;
    }
    Path file = temporary.newFile();
    if (!bucket.download(key, file)) {
      return null;
    }
    downloaded.put(key, file);
    if (!NameSearch.isImage(key)) {
      bases.add(parent(key));
    }
    return file;
  }

  private boolean isAllowed(String key) {
    if (key.startsWith(folder) && (assetRoot == null || key.startsWith(assetRoot))) {
      return !NameSearch.isHidden(key.substring(folder.length()));
    }
    String top = assetRoot == null ? parent(folder) : assetRoot;
    if (!key.startsWith(top) || NameSearch.isHidden(key.substring(top.length()))) {
      return false;
    }
    String[] below = key.substring(top.length()).split("/");
    return assetRoot != null
        || (below.length > 1 && NameSearch.isTextureFolder(below[0]) && NameSearch.isImage(key));
  }

  /** Follows the path in its own letter case where that exists, and else in any. */
  private @Nullable String locate(String base, String candidate) {
    String at = base;
    for (String part : candidate.split("/")) {
      String name = part.equals("..") ? part : match(at, part);
      if (name == null || (name.equals("..") && at.isEmpty())) {
        return null;
      }
      at = name.equals("..") ? parent(at) : at + name + "/";
    }
    return at.isEmpty() ? null : at.substring(0, at.length() - 1);
  }

  /** In a folder that is too large to list, only the exact name is tried. */
  private @Nullable String match(String in, String name) {
    List<String> names =
        listings.computeIfAbsent(in, unused -> Optional.ofNullable(bucket.list(in))).orElse(null);
    if (names == null || names.contains(name)) {
      return name;
    }
    String folded = NameSearch.fold(name);
    return names.stream()
        .filter(other -> NameSearch.fold(other).equals(folded))
        .findFirst()
        .orElse(null);
  }

  private static String parent(String key) {
    return key.substring(0, key.lastIndexOf('/', key.length() - 2) + 1);
  }
}
