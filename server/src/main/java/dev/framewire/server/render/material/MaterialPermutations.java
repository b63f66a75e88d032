package dev.framewire.server.render.material;

import dev.framewire.server.base.Text;
import dev.framewire.server.base.Warning;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.render.scene.MeshMaterial;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.render.scene.Shape;
import dev.framewire.server.render.section.SectionCap;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import dev.framewire.server.scene.View;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The permutations of one frame, and the textures that they need. One thread fills it, for a plan.
 */
public final class MaterialPermutations {
  /** Unlit white, glTF's default, would vanish on a page. */
  private static final Material INK =
      new Material(
          "",
          Material.AlphaMode.OPAQUE,
          true,
          false,
          false,
          Map.of(Factor.BASE_COLOR, new float[] {0.2f, 0.22f, 0.25f, 1}),
          Map.of());

  private record Key(MeshMaterial material, Shape.Traits traits, boolean cap, PassType passType) {}

  private final View view;
  private final SceneOverrides overrides;
  private final Frustum frustum;
  private final MaterialPermutation.LightingOptions lighting;

  private final Map<Key, MaterialPermutation> permutations = new LinkedHashMap<>();
  private final Map<MaterialPermutation.ImageUse, Double> uvPerPixel = new LinkedHashMap<>();
  private int freeNumber;

  public MaterialPermutations(
      View view,
      SceneOverrides overrides,
      Frustum frustum,
      MaterialPermutation.LightingOptions lighting,
      boolean defers) {
    freeNumber = defers ? MaterialPermutation.MAX_DEFERRED : 0;

    this.view = view;
    this.overrides = overrides;
    this.frustum = frustum;
    this.lighting = lighting;
  }

  /** The material that an instance is drawn with, in this view. */
  public Material material(MeshInstance instance) {
    if (instance.shape() instanceof SectionCap cap) {
      return cap.material(painted(instance));
    }
    return painted(instance);
  }

  private Material painted(MeshInstance instance) {
    Material own = orDefault(instance.material().material(), instance.shape().traits());
    Integer rgb = view.color();
    boolean unpainted = instance.material().material() == null || own.unpainted();
    if (rgb == null || !unpainted || instance.shape().traits().colors()) {
      return own;
    }
    float[] color = {0, 0, 0, 1};
    for (int i = 0; i < 3; i++) {
      double value = (rgb >> (16 - 8 * i) & 255) / 255.0;
      color[i] =
          (float) (value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4));
    }
    Material colored = own.withFactor(Factor.BASE_COLOR, color);
    // glTF's default is a metal, which would show the colour only in its reflections.
    return own.equals(Material.DEFAULT)
        ? colored.withFactor(Factor.METALLIC, 0).withFactor(Factor.ROUGHNESS, 0.5f)
        : colored;
  }

  private static Material orDefault(@Nullable Material own, Shape.Traits traits) {
    if (own != null) {
      return own;
    }
    boolean bare =
        traits.mode() != Primitive.Mode.TRIANGLES && !traits.normals() && !traits.colors();
    return bare ? INK : Material.DEFAULT;
  }

  /** The permutation of an instance in a pass. It notes how fine the textures must be for that. */
  public MaterialPermutation of(VisibleInstance visible, PassType passType) {
    MeshInstance instance = visible.instance();
    MaterialPermutation permutation =
        permutations.computeIfAbsent(
            new Key(
                instance.material(),
                instance.shape().traits(),
                instance.shape() instanceof SectionCap,
                passType),
            key ->
                new MaterialPermutation(
                    key.material(),
                    material(instance),
                    given(instance),
                    key.traits(),
                    passType,
                    lighting,
                    view.section() != null && !key.cap(),
                    freeNumber));
    if (permutation.isDeferred() && permutation.number() == freeNumber) {
      freeNumber--;
    }
    for (MaterialTextures.Entry entry : permutation.textures().entries()) {
      if (entry.image() != null) {
        double needed =
            visible.bounds().isInView()
                ? uvPerPixel(visible.instance(), entry)
                : Double.POSITIVE_INFINITY;
        uvPerPixel.merge(entry.image(), needed, Math::min);
      }
    }
    return permutation;
  }

  public Stream<Shader> shaders() {
    return Stream.concat(
        permutations.values().stream()
            .filter(MaterialPermutation::isDeferred)
            .map(MaterialPermutation::deferredShader),
        permutations.values().stream().map(MaterialPermutation::shader));
  }

  public Map<MaterialPermutation.ImageUse, ImageTexture> textures(Features features) {
    Map<MaterialPermutation.ImageUse, ImageTexture> textures = new LinkedHashMap<>();
    uvPerPixel.forEach((use, step) -> textures.put(use, ImageTexture.of(use, step, features)));
    return textures;
  }

  public Stream<Warning> warnings() {
    return permutations.values().stream()
        .filter(permutation -> !permutation.textures().leftOut().isEmpty())
        .map(
            permutation ->
                new Warning(
                    "TOO_MANY_TEXTURES",
                    "material "
                        + Text.quote(permutation.material().name())
                        + " has more textures than a device can read at once; these are left out: "
                        + permutation.textures().leftOut()))
        .distinct()
        .limit(8);
  }

  private double uvPerPixel(MeshInstance instance, MaterialTextures.Entry entry) {
    if (!entry.isFiltered()) {
      return 0;
    }
    ModelShape shape = (ModelShape) instance.shape();
    TextureUse.UvTransform transform = entry.uvs().transform();
    double step =
        shape.uvDensity(entry.uvs().set())
            * Math.min(Math.abs(transform.scaleU()), Math.abs(transform.scaleV()))
            * pixelSize(instance)
            / (instance.scale() * shape.bounds().radius());
    return Double.isNaN(step) ? 0 : view.quality() == View.Quality.BEST ? step / 2 : step;
  }

  /** On the near side of an instance, measured so that it stays the same through an orbit. */
  private double pixelSize(MeshInstance instance) {
    double radius = instance.scale() * instance.shape().bounds().radius();
    double depth = Math.max(frustum.near(), frustum.depthOf(instance.centre()) - 0.6 * radius);
    return 2 * frustum.halfHeight() * frustum.spread(depth) / view.height();
  }

  private Map<Slot, Texture> given(MeshInstance instance) {
    Map<Slot, Texture> given = new EnumMap<>(Slot.class);
    overrides
        .textures()
        .forEach(
            (place, texture) -> {
              if (instance.shape() instanceof ModelShape && place.isOf(instance.material())) {
                given.put(place.slot(), texture);
              }
            });
    return given;
  }
}
