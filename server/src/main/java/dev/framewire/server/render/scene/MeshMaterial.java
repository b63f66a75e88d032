package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.MaterialOverride;
import dev.framewire.server.scene.Names;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A material as an object shows it, with the models that hold its images. Instances that share one
 * can share a draw call, so it is equal only to itself.
 */
public final class MeshMaterial {
  private final Model model;
  private final int index;
  private final @Nullable Material material;
  private final Model baseColorModel;

  MeshMaterial(Model model, int index, @Nullable Material material) {
    this(model, index, material, model);
  }

  private MeshMaterial(Model model, int index, @Nullable Material material, Model baseColorModel) {
    this.model = model;
    this.index = index;
    this.material = material;
    this.baseColorModel = baseColorModel;
  }

  public Model model() {
    return model;
  }

  /** The model among whose images a slot's texture is. */
  public Model imagesOf(Slot slot) {
    return slot == Slot.BASE_COLOR ? baseColorModel : model;
  }

  /** Among its model's materials, or -1 for the parts that the file gives none. */
  public int index() {
    return index;
  }

  /** Null if neither the file nor the scene gives one. */
  public @Nullable Material material() {
    return material;
  }

  /** The override that applies to this material, among an object's. */
  MaterialOverride select(Map<String, MaterialOverride> overrides) {
    MaterialOverride result =
        overrides.getOrDefault(SceneObject.ALL_MATERIALS, MaterialOverride.NONE);
    if (index < 0) {
      return result;
    }
    List<Material> all = model.scene().materials();
    String number = Integer.toString(index);
    MaterialOverride byIndex = overrides.get(number);
    if (byIndex != null && Names.find(number, all, Material::name) == index) {
      result = byIndex.over(result);
    }
    MaterialOverride byName = overrides.get(all.get(index).name());
    return byName == null ? result : byName.over(result);
  }

  /** {@code texture} is a model with the one image that the override names. */
  MeshMaterial overridden(MaterialOverride override, @Nullable Model texture) {
    Material old = Objects.requireNonNullElse(material, Material.DEFAULT);
    Map<Factor, float[]> factors = new EnumMap<>(Factor.class);
    factors.putAll(old.factors());
    Map<Slot, TextureUse> textures = new EnumMap<>(Slot.class);
    textures.putAll(old.textures());
    float[] color = old.vector(Factor.BASE_COLOR).clone();
    Material.AlphaMode alphaMode = old.alphaMode();
    boolean recolored = texture != null || !override.color().isEmpty();
    if (recolored) {
      System.arraycopy(floats(override.color()), 0, color, 0, 3);
      TextureUse former = textures.remove(Slot.BASE_COLOR);
      if (former != null
          && alphaMode != Material.AlphaMode.OPAQUE
          && imagesOf(Slot.BASE_COLOR).equals(model)
          && model.scene().images().get(former.image()).hasAlpha()) {
        // Leaves and decals keep their outline.
        textures.putIfAbsent(Slot.OPACITY, former);
      }
    }
    if (texture != null) {
      textures.put(
          Slot.BASE_COLOR,
          new TextureUse(0, 0, TextureUse.Sampling.DEFAULT, TextureUse.UvTransform.IDENTITY));
    }
    if (override.opacity() != null) {
      color[3] = override.opacity().floatValue();
      alphaMode = color[3] < 1 ? Material.AlphaMode.BLEND : alphaMode;
    }
    factors.put(Factor.BASE_COLOR, color);
    if (!override.emissive().isEmpty()) {
      factors.put(Factor.EMISSIVE, floats(override.emissive()));
      textures.remove(Slot.EMISSIVE);
    }
    boolean refinished = override.metallic() != null || override.roughness() != null;
    if (refinished) {
      refinish(old, override, factors, textures);
    }
    var changed =
        new Material(
            old.name(),
            alphaMode,
            old.doubleSided(),
            old.unlit(),
            old.specularGlossiness() && !refinished,
            factors,
            textures,
            old.unpainted() && !recolored);
    return new MeshMaterial(model, index, changed, texture == null ? baseColorModel : texture);
  }

  private static void refinish(
      Material old,
      MaterialOverride override,
      Map<Factor, float[]> factors,
      Map<Slot, TextureUse> textures) {
    if (old.specularGlossiness()) {
      factors.remove(Factor.SPECULAR_COLOR);
      factors.put(Factor.METALLIC, new float[] {0});
      factors.put(Factor.ROUGHNESS, new float[] {1 - old.scalar(Factor.GLOSSINESS)});
    }
    // glTF keeps both in one image, so the one that is not set cannot keep its texture alone. Its
    // factor is then usually 1, which would make a mirror or chalk: it gets an ordinary value.
    if (textures.remove(Slot.METALLIC_ROUGHNESS) != null) {
      factors.put(Factor.METALLIC, new float[] {0});
      factors.put(Factor.ROUGHNESS, new float[] {0.5f * old.scalar(Factor.ROUGHNESS)});
    }
    if (override.metallic() != null) {
      factors.put(Factor.METALLIC, new float[] {override.metallic().floatValue()});
      textures.remove(Slot.METALLIC);
    }
    if (override.roughness() != null) {
      factors.put(Factor.ROUGHNESS, new float[] {override.roughness().floatValue()});
      textures.remove(Slot.ROUGHNESS);
    }
  }

  /** Three components, or white for none. */
  private static float[] floats(List<Double> rgb) {
    return rgb.isEmpty()
        ? new float[] {1, 1, 1}
        : new float[] {rgb.get(0).floatValue(), rgb.get(1).floatValue(), rgb.get(2).floatValue()};
  }
}
