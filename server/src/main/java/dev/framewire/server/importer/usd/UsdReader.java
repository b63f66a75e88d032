package dev.framewire.server.importer.usd;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.importer.usd.layer.Spec;
import dev.framewire.server.importer.usd.stage.Layers;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import dev.framewire.server.importer.usd.stage.UsdStage;
import dev.framewire.server.importer.usd.stage.UsdStage.Variant;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads USD as text, as a binary crate or as a package. A variant may change anything, so each one
 * is composed as a stage of its own and gets its own tree of nodes. The trees share their meshes,
 * materials and images.
 */
public final class UsdReader implements ModelReader {
  private static final int MAX_SCANNED_LAYERS = 256;
  private static final int MAX_SCANNED_BYTES = 1 << 16;
  private static final int MAX_VARIANTS = 64;
  private static final int MAX_PRIMS_OF_VARIANTS = 100_000;

  @Override
  public Format format() {
    return new Format("usd", "USD", List.of("usdz", "usd", "usdc", "usda"), UpAxis.Y);
  }

  @Override
  public Match detect(ByteBuffer bytes, String head) {
    return Match.CERTAIN.when(head.startsWith("#usda ") || Bytes.matches(bytes, 0, "PXR-USDC"));
  }

  /**
   * A package starts with its root layer. An ordinary zip of an asset's folder has its layers in
   * any order, and the root is then the topmost that no other names.
   */
  @Override
  public @Nullable String rootEntry(Zip zip, Budget budget) {
    List<String> layers =
        zip.sizes().keySet().stream()
            .filter(name -> SideFiles.extension(name).matches("usd[ac]?"))
            .toList();
    Set<String> named = layers.size() > 1 ? namedLayers(zip, layers) : Set.of();
    String first = Layers.packageRoot(zip);
    if (named.isEmpty() || (first != null && !first.contains("/") && !named.contains(first))) {
      return first;
    }
    return layers.stream()
        .filter(name -> !named.contains(SideFiles.fileName(name)))
        .min(Comparator.comparingInt(name -> name.split("/").length))
        .orElse(first);
  }

  /** The layers that tie an asset together are small and nearly always text. */
  private static Set<String> namedLayers(Zip zip, List<String> layers) {
    var named = new HashSet<String>();
    for (String layer : layers.subList(0, Math.min(layers.size(), MAX_SCANNED_LAYERS))) {
      if (zip.sizes().getOrDefault(layer, 0L) <= MAX_SCANNED_BYTES) {
        ByteBuffer bytes = Bytes.view(Objects.requireNonNull(zip.files().get(layer)).get());
        Arrays.stream(Bytes.head(bytes, MAX_SCANNED_BYTES).split("@"))
            .map(SideFiles::fileName)
            .filter(
                name ->
                    SideFiles.extension(name).matches("usd[ac]?")
                        && !name.equals(SideFiles.fileName(layer)))
            .forEach(named::add);
      }
    }
    return named;
  }

  @Override
  public void read(ModelInput input, SceneBuilder scene) {
    var layers = new Layers(input, scene.warnings);
    var stage = new UsdStage(layers, null, input.budget(), scene.warnings);
    findFiles(stage.root(), layers);
    Map<Variant, UsdStage> variants =
        composeVariants(stage, layers, input.budget(), scene.warnings);
    input.files().askClient();

    Spec settings = layers.root().root();
    scene.setUpAxis(settings.text("upAxis").equals("Z") ? UpAxis.Z : UpAxis.Y);
    var timeline = new StageAnimation(layers.root(), input.budget());
    var meshes = new UsdMeshes(scene, layers, input.budget());
    double stated = settings.number("metersPerUnit", 1);
    double meters = stated > 1e-12 && stated < 1e12 ? stated : 1;
    Function<UsdStage, List<Integer>> build =
        from -> new NodeBuilder(scene, meshes, timeline, meters, input.budget()).build(from.root());
    scene.roots.addAll(build.apply(stage));
    if (scene.meshes.isEmpty() && !layers.missing().isEmpty()) {
      throw new Failure(
          Reason.FILE_MISSING,
          "the layer " + Text.quote(layers.missing().iterator().next()) + " was not found");
    }
    variants.forEach(
        (variant, composed) -> {
          if (composed != stage) {
            scene.variantRoots.put(scene.variants.size(), build.apply(composed));
          }
          boolean unique =
              variants.keySet().stream()
                      .filter(other -> other.name().equals(variant.name()))
                      .count()
                  == 1;
          scene.variants.add(unique ? variant.name() : variant.set() + "=" + variant.name());
        });
    if (!timeline.tracks.isEmpty()) {
      scene.animations.add(new Animation("", 0, List.copyOf(timeline.tracks)));
    }
  }

  /** Composes every prim, so that the client is asked for all files before any mesh is built. */
  private static void findFiles(Prim prim, Layers layers) {
    Property file = prim.get("inputs:file");
    if (file.hasValue() && prim.type().equals("Shader")) {
      Textures.find(file, layers);
    }
    prim.children().forEach(child -> findFiles(child, layers));
  }

  private static Map<Variant, UsdStage> composeVariants(
      UsdStage stage, Layers layers, Budget budget, Warnings warnings) {
    var stages = new LinkedHashMap<Variant, UsdStage>();
    long prims = 0;
    for (Variant variant : List.copyOf(stage.variants().keySet())) {
      if (stages.size() == MAX_VARIANTS || prims + stage.size() > MAX_PRIMS_OF_VARIANTS) {
        warnings.add(
            Warnings.Code.UNSUPPORTED_EXTENSION,
            "only "
                + stages.size()
                + " of the stage's "
                + stage.variants().size()
                + " variants are offered");
        break;
      }
      if (stage.variants().getOrDefault(variant, false)) {
        stages.put(variant, stage);
        continue;
      }
      var other = new UsdStage(layers, variant, budget, warnings);
      try {
        findFiles(other.root(), layers);
        stages.put(variant, other);
      } catch (Failure e) {
        if (e.reason() != Reason.INVALID_MODEL) {
          throw e;
        }
        warnings.add(
            Warnings.Code.INVALID_GEOMETRY,
            "the variant " + Text.quote(variant.name()) + " is left out: " + e.getMessage());
      }
      prims += other.size();
    }
    return stages;
  }
}
