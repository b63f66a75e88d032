package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.usd.layer.Spec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds and parses the layers of one import, each once. It opens only the import's own files. */
public final class Layers {
  private static final int MAX_SUBLAYERS = 1024;

  /** A file that a layer names. It is in {@code files} under {@code name}. */
  public record Asset(SideFiles files, String name) {
    public ByteBuffer bytes() {
      return files.open(name);
    }
  }

  private final Budget budget;
  private final Warnings warnings;
  private final Map<Asset, Layer> parsed = new HashMap<>();
  private final Map<Asset, Asset> packages = new HashMap<>();
  private final Map<Layer, List<Opinion>> stacks = new HashMap<>();
  private final Set<String> missing = new LinkedHashSet<>();
  private final Layer root;

  public Layers(ModelInput input, Warnings warnings) {
    this.budget = input.budget();
    this.warnings = warnings;
    root = new Layer(input.name(), Spec.parse(input.name(), input.bytes(), budget), input.files());
    parsed.put(new Asset(input.files(), input.name()), root);
  }

  public Layer root() {
    return root;
  }

  /** The layers that were named and not found. */
  public Set<String> missing() {
    return missing;
  }

  /** A .usdz file's first entry is its root layer. Null if the zip is no such package. */
  public static @Nullable String packageRoot(Zip zip) {
    String first = zip.sizes().keySet().stream().findFirst().orElse("");
    return SideFiles.extension(first).matches("usd[ac]?") ? first : null;
  }

  /** Null if the file is absent or yet to be asked for. {@code a.usdz[b.png]} is inside a zip. */
  public @Nullable Asset find(Layer from, String path) {
    int bracket = path.endsWith("]") ? path.indexOf('[') : -1;
    String name = from.files().find(from.name(), bracket > 0 ? path.substring(0, bracket) : path);
    if (name == null) {
      return null;
    }
    var asset = new Asset(from.files(), name);
    if (!SideFiles.hasExtension(name, "usdz")) {
      return asset;
    }
    Asset first = packages.computeIfAbsent(asset, this::unpack);
    String inner =
        bracket > 0
            ? first.files().find("", path.substring(bracket + 1, path.length() - 1))
            : first.name();
    return inner == null ? null : new Asset(first.files(), inner);
  }

  private Asset unpack(Asset asset) {
    Zip zip = Zip.open(asset.bytes(), budget);
    String first = packageRoot(zip);
    if (first == null) {
      throw BadModel.because(
          "the package " + Text.quote(asset.name()) + " does not start with a USD file");
    }
    return new Asset(SideFiles.closed(zip.files(), budget), first);
  }

  /** Null, with a warning, if the layer cannot be had. */
  @Nullable Layer open(Layer from, String path) {
    if (!SideFiles.extension(path).matches("usd[acz]?]?")) {
      warnings.add(
          Warnings.Code.UNSUPPORTED_EXTENSION,
          "the layer " + Text.quote(path) + " is not read, as it is no USD file");
      return null;
    }
    Asset asset = find(from, path);
    // A search by name alone can lead back to the asking layer, which the path did not mean.
    boolean strayed =
        asset != null
            && from.equals(parsed.get(asset))
            && !SideFiles.folderOf(path).matches("(\\./)?");
    if (asset == null || strayed) {
      missing.add(path);
      warnings.missing("layer", path);
      return null;
    }
    return parsed.computeIfAbsent(
        asset,
        key -> new Layer(key.name(), Spec.parse(key.name(), key.bytes(), budget), key.files()));
  }

  /** The roots of a layer and of its sublayers, strongest first. */
  List<Opinion> stack(Layer top) {
    return stacks.computeIfAbsent(
        top,
        key -> {
          var stack = new ArrayList<Opinion>();
          addToStack(top, TimeOffset.NONE, stack, new HashSet<>());
          return stack;
        });
  }

  private void addToStack(Layer layer, TimeOffset time, List<Opinion> stack, Set<Layer> above) {
    if (!above.add(layer)) {
      throw BadModel.because(
          "the sublayers form a cycle: " + Text.quote(layer.name()) + " includes itself");
    }
    Spec.checkDepth(above.size(), "USD sublayers");
    if (stack.size() == MAX_SUBLAYERS) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED, "USD sublayers", stack.size() + 1, "at most " + MAX_SUBLAYERS);
    }
    stack.add(new Opinion(layer.root(), layer, time));
    List<String> names = Spec.items(layer.root().get("subLayers"), String.class);
    double[] offsets =
        layer.root().get("subLayerOffsets") instanceof double[] given ? given : new double[0];
    for (int i = 0; i < names.size(); i++) {
      Layer sublayer = open(layer, names.get(i));
      if (sublayer != null) {
        boolean timed = 2 * i + 1 < offsets.length;
        var offset =
            TimeOffset.between(
                layer, sublayer, timed ? offsets[2 * i] : 0, timed ? offsets[2 * i + 1] : 1);
        addToStack(sublayer, time.after(offset), stack, above);
      }
    }
    above.remove(layer);
  }
}
