package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.ViewOptions;
import dev.framewire.v1.Digest;
import dev.framewire.v1.SceneSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The files of one model: the root, and the side files that servers have asked for so far. Once a
 * name has been answered, it keeps that content. Thread-safe.
 */
final class SceneFiles {
  private final String root;

  /** Null for a model in one of the server's sources, whose {@link #root} is its NAME/PATH. */
  private final @Nullable Asset rootAsset;

  /** The real folders to search. Empty if the model came as bytes, and has nothing more. */
  private final List<Path> modelFolders;

  private final @Nullable Path assetRoot;
  private final Map<String, Asset> named = new LinkedHashMap<>();
  private final Map<Path, Asset> read = new HashMap<>();
  private final Set<Path> referrers = new LinkedHashSet<>();
  private final Map<String, SideFileResolver.Refusal> refused = new LinkedHashMap<>();
  private final AtomicReference<@Nullable Replica> replica = new AtomicReference<>();

  private volatile @Nullable SceneInfo info;
  private @Nullable SideFileLoader loader;

  private SceneFiles(
      String root, @Nullable Asset rootAsset, List<Path> homes, @Nullable Path assetRoot) {
    this.root = root;
    this.rootAsset = rootAsset;
    this.modelFolders = homes;
    this.assetRoot = assetRoot;
    if (rootAsset != null) {
      named.put(root, rootAsset);
    }
  }

  static SceneFiles of(Path model) {
    Asset asset = Asset.of(model);
    try {
      Path folder = requireNonNull(model.toAbsolutePath().getParent()).toRealPath();
      Path real = requireNonNull(model.toRealPath().getParent());
      // On the wire a backslash could be taken for a separator.
      String name = model.getFileName().toString().replace('\\', '_');
      return new SceneFiles(
          name, asset, folder.equals(real) ? List.of(folder) : List.of(folder, real), null);
    } catch (IOException e) {
      throw Errors.unreadable(model, e);
    }
  }

  static SceneFiles of(String root, Map<String, byte[]> files) {
    byte[] model = files.get(root);
    if (model == null) {
      throw ViewOptions.invalid("root", root, "the name of one of the files");
    }
    var scene = new SceneFiles(root, Asset.of(model.clone()), List.of(), null);
    files.forEach(
        (name, bytes) -> scene.named.computeIfAbsent(name, unused -> Asset.of(bytes.clone())));
    return scene;
  }

  static SceneFiles of(String root, Path model, SideFileLoader sideFiles) {
    var scene = new SceneFiles(root, Asset.of(model), List.of(), null);
    scene.loader = sideFiles;
    return scene;
  }

  static SceneFiles inSource(String path) {
    return new SceneFiles(sourcePath("model", path), null, List.of(), null);
  }

  /** Checks the form of a NAME/PATH. */
  static String sourcePath(String what, String path) {
    if (!path.matches("(?s)[^/]+/.+")) {
      throw ViewOptions.invalid(what, path, "NAME/PATH, where NAME is one of the server's sources");
    }
    return path;
  }

  /** The same root file, with side files looked up afresh. */
  SceneFiles withAssetRoot(Path folder) {
    try {
      Path real = folder.toRealPath();
      if (!Files.isDirectory(real)) {
        throw new IOException("it is not a folder");
      }
      return modelFolders.isEmpty() ? this : new SceneFiles(root, rootAsset, modelFolders, real);
    } catch (IOException e) {
      throw Errors.unreadable(folder, e);
    }
  }

  /** A route for one call. */
  Route route() {
    return new Route(affinity(), replica);
  }

  /** The hash that chooses the model's replica, which is the same in every client. */
  long affinity() {
    return rootAsset == null
        ? root.hashCode()
        : Long.parseUnsignedLong(rootAsset.digest().getSha256(), 0, 16, 16);
  }

  /** The result of the last inspection. Once there is one, all the side files are known. */
  @Nullable SceneInfo info() {
    return info;
  }

  void setInfo(SceneInfo inspected) {
    info = inspected;
  }

  synchronized SceneSource.Builder source() {
    if (rootAsset == null) {
      return SceneSource.newBuilder().setPath(root);
    }
    var source =
        SceneSource.newBuilder()
            .setRoot(root)
            .setComplete(modelFolders.isEmpty() && loader == null);
    named.forEach((name, asset) -> source.putFiles(name, asset.digest()));
    return source;
  }

  synchronized List<Asset> assets() {
    return List.copyOf(named.values());
  }

  /** The digests of those of the names that the model may have. */
  synchronized Map<String, Digest> resolve(List<String> names) {
    var search = new SideFileResolver(modelFolders, assetRoot, referrers);
    var found = new LinkedHashMap<String, Digest>();
    for (String name : names) {
      Asset asset =
          named.containsKey(name)
              ? named.get(name)
              : (loader == null ? search.find(name) : loader.load(name))
                  .map(this::load)
                  .orElse(null);
      if (asset != null) {
        named.put(name, asset);
        found.put(name, asset.digest());
      }
    }
    refused.putAll(search.refused());
    return found;
  }

  /** Adds to a server's message about a missing file what only the client knows. */
  synchronized String explain(String message) {
    for (var refusal : refused.entrySet()) {
      String name = refusal.getKey();
      if (message.contains(name.substring(name.lastIndexOf('/') + 1))) {
        return message + " (" + refusal.getValue().explanation + ")";
      }
    }
    return message;
  }

  private Asset load(Path file) {
    if (!SideFileResolver.isImage(file)) {
      referrers.add(requireNonNull(file.toAbsolutePath().getParent()));
    }
    return read.computeIfAbsent(file, Asset::of);
  }
}
