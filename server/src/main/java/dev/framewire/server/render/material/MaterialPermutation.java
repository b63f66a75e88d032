package dev.framewire.server.render.material;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.scene.MeshMaterial;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A material as one pass draws it on one kind of shape: its shader, its maps and its render queue.
 */
public final class MaterialPermutation {
  /** The kinds of surface, in the order in which they are drawn. */
  public enum RenderQueue {
    OPAQUE,
    TRANSMISSIVE,
    BLENDED
  }

  /** The passes of depth peeling that have programs of their own. */
  public enum Stage {
    /** Writes the depths of opaque texels. */
    SOLID,
    /** Writes the depths of the next layer. */
    PEEL,
    /** Adds up the colours behind the last layer. */
    TAIL
  }

  /**
   * One way of loading an image.
   *
   * @param coverage whether its alpha says where the surface is
   * @param neutral the little-endian RGBA that stands in if it cannot be decoded
   */
  public record ImageUse(Model model, int image, boolean srgb, boolean coverage, int neutral) {}

  /**
   * What is common to the permutations of one frame.
   *
   * @param lit the shader definitions of every lit surface
   * @param opaque more definitions, for lit surfaces in the opaque queue
   */
  public record LightingOptions(List<String> lit, List<String> opaque) {}

  /** The G-buffer has seven bits for a permutation's number, and 0 is none. */
  public static final int MAX_DEFERRED = 127;

  /** In deferred shading, the G-buffer and its depths take this texture unit and the next. */
  public static final int G_BUFFER_UNIT = 14;

  private final Material material;
  private final PassType passType;
  private final Shape.Traits traits;
  private final boolean lit;
  private final MaterialTextures textures;
  private final Shader shader;
  private final @Nullable Shader deferredShader;
  private final Map<Stage, Shader> stages = new EnumMap<>(Stage.class);
  private final int number;
  private final boolean cut;

  /**
   * Textures in {@code given} take the place of the material's own.
   *
   * @param cut whether the view's section applies to it
   * @param freeNumber the one that it takes if it can be deferred, or 0 if it may not be
   */
  MaterialPermutation(
      MeshMaterial source,
      Material material,
      Map<Slot, Texture> given,
      Shape.Traits traits,
      PassType passType,
      LightingOptions lighting,
      boolean cut,
      int freeNumber) {
    this.cut = cut;
    this.material = material;
    this.passType = passType;
    this.traits = traits;
    // glTF draws points and lines that have no normals without light.
    lit =
        passType == PassType.COLOR
            && !material.unlit()
            && (traits.normals() || traits.mode() == Primitive.Mode.TRIANGLES);
    textures = new MaterialTextures(source, material, given, traits.uvSets(), this::reads);
    number = fitsGBuffer() ? freeNumber : 0;
    if (isDeferred()) {
      shader = new Shader("mesh.vert", "gbuffer.frag", coverageDefinitions());
      deferredShader = new Shader("deferred.vert", "deferred.frag", definitions(lighting));
    } else {
      String file =
          switch (passType) {
            case COLOR -> "shade.frag";
            case LABELS -> "labels.frag";
            case EDGES -> "edge_surface.frag";
            default -> "data.frag";
          };
      shader = new Shader("mesh.vert", file, definitions(lighting));
      deferredShader = null;
    }
    if (queue() != RenderQueue.OPAQUE) {
      // Light crosses a volume once, at the face where it leaves for the eye.
      List<String> peel =
          hasVolume() && queue() == RenderQueue.TRANSMISSIVE
              ? plus(coverageDefinitions(), "FRONT_FACES")
              : coverageDefinitions();
      stages.put(Stage.PEEL, new Shader("mesh.vert", "peel.frag", peel));
      stages.put(Stage.SOLID, new Shader("mesh.vert", "peel.frag", plus(peel, "SOLID")));
      stages.put(
          Stage.TAIL, new Shader("mesh.vert", "shade.frag", plus(shader.definitions(), "TAIL")));
    }
  }

  public Material material() {
    return material;
  }

  public MaterialTextures textures() {
    return textures;
  }

  /** The program that its shapes are drawn with. */
  public Shader shader() {
    return shader;
  }

  /** For a permutation that is not in the opaque queue. */
  public Shader shader(Stage stage) {
    return requireNonNull(stages.get(stage));
  }

  /** True if it is blended, but some of its texels may hide all that is behind them. */
  public boolean mayBeSolid() {
    return queue() == RenderQueue.BLENDED && material.vector(Factor.BASE_COLOR)[3] > 0.99;
  }

  /** True if its shader cuts edges of its own, which multisampling alone would leave jagged. */
  public boolean discards() {
    return isMasked() || traits.mode() == Primitive.Mode.POINTS;
  }

  public PassType passType() {
    return passType;
  }

  /** The program that shades from the G-buffer, for a permutation that is deferred. */
  public Shader deferredShader() {
    return requireNonNull(deferredShader);
  }

  public boolean isDeferred() {
    return number > 0;
  }

  public int number() {
    return number;
  }

  public RenderQueue queue() {
    if (passType == PassType.COLOR
        && material.alphaMode() == Material.AlphaMode.BLEND
        && !isSolid()) {
      return RenderQueue.BLENDED;
    }
    return readsBackdrop() ? RenderQueue.TRANSMISSIVE : RenderQueue.OPAQUE;
  }

  public boolean readsBackdrop() {
    return has(Factor.TRANSMISSION);
  }

  /** Shadows fall from both sides of every surface. */
  public boolean drawsBackFaces() {
    return material.doubleSided() || passType == PassType.SHADOW || passType == PassType.HEIGHTS;
  }

  public boolean readsTangents() {
    return traits.tangents()
        && traits.mode() == Primitive.Mode.TRIANGLES
        && (tangentMap() >= 0 || has(Factor.ANISOTROPY_STRENGTH));
  }

  public boolean readsColors() {
    return traits.colors() && (passType == PassType.COLOR || isMasked());
  }

  /** Exporters often mark a material as blended although its alpha is 1 everywhere. */
  private boolean isSolid() {
    return material.vector(Factor.BASE_COLOR)[3] >= 1 && !traits.colors() && !textures.hasAlpha();
  }

  private boolean isMasked() {
    return material.alphaMode() == Material.AlphaMode.MASK
        || (material.alphaMode() == Material.AlphaMode.BLEND && passType != PassType.COLOR);
  }

  /** True if the surface is lit and some component of the factor is above zero. */
  private boolean has(Factor factor) {
    return lit && isPositive(factor);
  }

  private boolean isPositive(Factor factor) {
    for (float component : material.vector(factor)) {
      if (component > 0) {
        return true;
      }
    }
    return false;
  }

  private boolean hasVolume() {
    return has(Factor.THICKNESS) && (readsBackdrop() || has(Factor.DIFFUSE_TRANSMISSION));
  }

  /** False for a texture that cannot change this pass's result, which is then never decoded. */
  private boolean reads(Slot slot) {
    boolean faces = traits.mode() == Primitive.Mode.TRIANGLES;
    boolean rough = lit || passType == PassType.GUIDE;
    return switch (slot) {
      case BASE_COLOR -> passType == PassType.COLOR || isMasked();
      case OPACITY -> material.alphaMode() != Material.AlphaMode.OPAQUE;
      case NORMAL -> faces && (lit || passType == PassType.NORMAL);
      case METALLIC_ROUGHNESS, ROUGHNESS -> rough && !material.specularGlossiness();
      case SPECULAR_GLOSSINESS -> rough && material.specularGlossiness();
      case METALLIC, SPECULAR, SPECULAR_COLOR -> lit && !material.specularGlossiness();
      case OCCLUSION -> has(Factor.OCCLUSION_STRENGTH);
      case EMISSIVE ->
          passType == PassType.COLOR && !material.unlit() && isPositive(Factor.EMISSIVE);
      case CLEARCOAT, CLEARCOAT_ROUGHNESS -> has(Factor.CLEARCOAT);
      case CLEARCOAT_NORMAL -> faces && has(Factor.CLEARCOAT);
      case SHEEN_COLOR, SHEEN_ROUGHNESS -> has(Factor.SHEEN_COLOR);
      case TRANSMISSION -> readsBackdrop();
      case THICKNESS -> hasVolume();
      case IRIDESCENCE, IRIDESCENCE_THICKNESS -> has(Factor.IRIDESCENCE);
      case ANISOTROPY -> faces && has(Factor.ANISOTROPY_STRENGTH);
      case DIFFUSE_TRANSMISSION, DIFFUSE_TRANSMISSION_COLOR -> has(Factor.DIFFUSE_TRANSMISSION);
    };
  }

  /** The map whose coordinates give tangents to a shape that has none, or -1. */
  private int tangentMap() {
    return Stream.of(Slot.NORMAL, Slot.CLEARCOAT_NORMAL, Slot.ANISOTROPY)
        .mapToInt(textures::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** True if it is deferred, and has more to store than the G-buffer's first texture holds. */
  public boolean needsWideGBuffer() {
    return isDeferred() && storedAttributes() > 1;
  }

  private int storedAttributes() {
    return textures.uvSets().size() + (readsColors() ? 1 : 0);
  }

  /** Whether the G-buffer, as packing.glsl lays it out, holds all that shading reads. */
  private boolean fitsGBuffer() {
    return lit
        && queue() == RenderQueue.OPAQUE
        && traits.mode() == Primitive.Mode.TRIANGLES
        && !hasVolume()
        && storedAttributes() <= 3
        && MaterialTextures.FIRST_UNIT + textures.entries().size() <= G_BUFFER_UNIT;
  }

  /** For a pass that needs only to know where the surface is. Most materials share its program. */
  private List<String> coverageDefinitions() {
    List<String> names =
        new ArrayList<>(
            isMasked() || (queue() == RenderQueue.BLENDED && textures.hasAlpha())
                ? textures.definitions()
                : List.of("MAPS 0", "UV_SETS " + textures.uvSets().size()));
    names.addAll(vertexDefinitions());
    return List.copyOf(names);
  }

  private List<String> vertexDefinitions() {
    List<String> names = new ArrayList<>(List.of(traits.mode().name()));
    if (readsTangents()) {
      names.add("TANGENTS");
    } else if (tangentMap() >= 0) {
      names.add(
          "TANGENT_UVS " + textures.uvSets().indexOf(textures.entries().get(tangentMap()).uvs()));
    }
    if (readsColors()) {
      names.add("COLORS");
    }
    if (isMasked()) {
      names.add("ALPHA_MASK");
    }
    if (cut) {
      names.add("SECTION");
    }
    return names;
  }

  private static List<String> plus(List<String> names, String name) {
    return Stream.concat(names.stream(), Stream.of(name)).toList();
  }

  private List<String> definitions(LightingOptions lighting) {
    List<String> names = new ArrayList<>(textures.definitions());
    BiConsumer<String, Boolean> define =
        (name, wanted) -> {
          if (wanted) {
            names.add(name);
          }
        };
    names.addAll(vertexDefinitions());
    define.accept("WRITE_".concat(passType.name()), true);
    define.accept("UNLIT", passType == PassType.COLOR && !lit);
    define.accept("SPECULAR_GLOSSINESS", material.specularGlossiness());
    if (lit) {
      names.addAll(lighting.lit());
      names.addAll(queue() == RenderQueue.OPAQUE ? lighting.opaque() : List.of());
    }
    define.accept("CLEARCOAT", has(Factor.CLEARCOAT));
    define.accept("SHEEN", has(Factor.SHEEN_COLOR));
    define.accept("TRANSMISSION", readsBackdrop());
    define.accept("VOLUME", hasVolume());
    define.accept("DISPERSION", hasVolume() && readsBackdrop() && has(Factor.DISPERSION));
    define.accept("IRIDESCENCE", has(Factor.IRIDESCENCE));
    define.accept("ANISOTROPY", has(Factor.ANISOTROPY_STRENGTH));
    define.accept("DIFFUSE_TRANSMISSION", has(Factor.DIFFUSE_TRANSMISSION));
    return List.copyOf(names);
  }
}
