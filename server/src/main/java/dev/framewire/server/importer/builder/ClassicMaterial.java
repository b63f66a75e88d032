package dev.framewire.server.importer.builder;

import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * A material of a format older than glTF, whose textures are not yet found.
 *
 * @param color linear RGB and opacity
 * @param tints true if the colour's hue tints the colour texture, and false if that replaces it
 * @param metallic NaN if the file says nothing; so too the roughness
 * @param emissiveStrength multiplies the emissive colour or texture
 */
public record ClassicMaterial(
    String name,
    float[] color,
    boolean tints,
    float[] emissive,
    float metallic,
    float roughness,
    Map<Slot, Texture> textures,
    float emissiveStrength) {
  /** With an emissive strength of 1. */
  public ClassicMaterial(
      String name,
      float[] color,
      boolean tints,
      float[] emissive,
      float metallic,
      float roughness,
      Map<Slot, Texture> textures) {
    this(name, color, tints, emissive, metallic, roughness, textures, 1);
  }

  /** For parts with no material: a satin blue-grey that shows form on light and dark pages. */
  public static final Material UNPAINTED =
      plain("", new float[] {0.36f, 0.42f, 0.50f, 1}, 0.45f, false).asUnpainted();

  /** Shows vertex colours as they are. */
  public static final Material WHITE = plain("", new float[] {1, 1, 1, 1}, 0.7f, false);

  /** For coloured points, whose colours are mostly photographs that hold their own light. */
  public static final Material UNLIT = plain("", new float[] {1, 1, 1, 1}, 1, true);

  /**
   * A texture as the file names it.
   *
   * @param transform in glTF's coordinates; see {@link #flipped}
   * @param strength of a normal map
   */
  public record Texture(
      String file,
      int texCoord,
      TextureUse.Sampling sampling,
      TextureUse.UvTransform transform,
      float strength) {

    public static Texture of(String file) {
      return new Texture(file, 0, TextureUse.Sampling.DEFAULT, TextureUse.UvTransform.IDENTITY, 1);
    }
  }

  public static Material plain(String name, float[] color, float roughness, boolean unlit) {
    return new Material(
        name,
        color[3] < 1 ? Material.AlphaMode.BLEND : Material.AlphaMode.OPAQUE,
        true,
        unlit,
        false,
        Map.of(
            Factor.BASE_COLOR, color,
            Factor.METALLIC, new float[] {0},
            Factor.ROUGHNESS, new float[] {roughness}),
        Map.of());
  }

  /** A light grey with one texture. */
  public static ClassicMaterial textured(Texture texture) {
    return new ClassicMaterial(
        "",
        new float[] {0.6f, 0.6f, 0.6f, 1},
        false,
        new float[3],
        Float.NaN,
        Float.NaN,
        Map.of(Slot.BASE_COLOR, texture));
  }

  /** The roughness whose highlight is as wide as a Blinn-Phong exponent's (Walter et al. 2007). */
  public static float roughness(double shininess) {
    return (float) Math.max(0.15, Math.pow(2 / (Math.max(0, shininess) + 2), 0.25));
  }

  /** A transform of coordinates whose v runs up, for those whose v runs down. */
  public static TextureUse.UvTransform flipped(
      double offsetU, double offsetV, double rotation, double scaleU, double scaleV) {
    var values =
        new float[] {
          (float) (offsetU - scaleV * Math.sin(rotation)),
          (float) (1 - offsetV - scaleV * Math.cos(rotation)),
          (float) rotation,
          (float) scaleU,
          (float) scaleV
        };
    return Floats.allFinite(values) && scaleU != 0 && scaleV != 0
        ? new TextureUse.UvTransform(values[0], values[1], values[2], values[3], values[4])
        : TextureUse.UvTransform.IDENTITY;
  }

  public static TextureUse.Sampling sampling(TextureUse.Wrap wrapU, TextureUse.Wrap wrapV) {
    return new TextureUse.Sampling(wrapU, wrapV, true, true, true);
  }

  /**
   * Makes the glTF material. Faces have two sides, as these formats' winding is not to be trusted.
   *
   * @param load adds the image of a file's name to {@code images}, or gives -1
   */
  public Material resolve(SceneImages images, ToIntFunction<String> load) {
    var uses = new EnumMap<Slot, TextureUse>(Slot.class);
    var factors = new EnumMap<Factor, float[]>(Factor.class);
    textures.forEach(
        (slot, texture) -> {
          int image = load.applyAsInt(texture.file());
          // The same keywords name both normal maps and height maps, which we do not draw.
          if (image >= 0 && (slot != Slot.NORMAL || images.sample(image).isNormalMap())) {
            uses.put(
                slot,
                new TextureUse(image, texture.texCoord(), texture.sampling(), texture.transform()));
            if (slot == Slot.NORMAL && Float.isFinite(texture.strength())) {
              factors.put(Factor.NORMAL_SCALE, new float[] {texture.strength()});
            }
          }
        });
    float[] base = baseColor(uses.containsKey(Slot.BASE_COLOR));
    factors.put(Factor.BASE_COLOR, base);
    factors.put(Factor.METALLIC, factor(metallic, 0, uses.containsKey(Slot.METALLIC)));
    factors.put(Factor.ROUGHNESS, factor(roughness, 0.6f, uses.containsKey(Slot.ROUGHNESS)));
    float strength = emissiveStrength > 0 ? Math.min(emissiveStrength, 1e6f) : 0;
    if (uses.containsKey(Slot.EMISSIVE)) {
      factors.put(Factor.EMISSIVE, new float[] {strength, strength, strength});
    } else if (!textures.containsKey(Slot.EMISSIVE)) {
      factors.put(
          Factor.EMISSIVE,
          new float[] {
            unit(emissive[0]) * strength, unit(emissive[1]) * strength, unit(emissive[2]) * strength
          });
    }
    Material.AlphaMode fromTexture = applyOpacity(uses, images);
    var material =
        new Material(
            name,
            base[3] < 1 ? Material.AlphaMode.BLEND : fromTexture,
            true,
            false,
            false,
            Collections.unmodifiableMap(factors),
            Collections.unmodifiableMap(uses));
    return textures.isEmpty() && Arrays.equals(color, UNPAINTED.vector(Factor.BASE_COLOR))
        ? material.asUnpainted()
        : material;
  }

  private float[] baseColor(boolean textured) {
    // Exporters disagree on which end of the scale is opaque, and nobody means invisible.
    float[] base = {
      unit(color[0]), unit(color[1]), unit(color[2]), color[3] > 0 ? unit(color[3]) : 1
    };
    float brightest = Math.max(base[0], Math.max(base[1], base[2]));
    for (int i = 0; i < 3; i++) {
      if (textured) {
        base[i] = tints && brightest > 0 ? base[i] / brightest : 1;
      } else if (brightest == 0 && textures.containsKey(Slot.BASE_COLOR)) {
        base[i] = 0.6f;
      }
    }
    return base;
  }

  private static Material.AlphaMode applyOpacity(Map<Slot, TextureUse> uses, SceneImages images) {
    TextureUse opacity = uses.get(Slot.OPACITY);
    if (opacity == null) {
      return Material.AlphaMode.OPAQUE;
    }
    ImageSample sample = images.sample(opacity.image());
    TextureUse base = uses.get(Slot.BASE_COLOR);
    if (base != null && base.image() == opacity.image()) {
      uses.remove(Slot.OPACITY);
      return sample.alphaMode(3);
    }
    return sample.alphaMode(images.get(opacity.image()).hasAlpha() ? 3 : 0);
  }

  private static float[] factor(float value, float otherwise, boolean textured) {
    return new float[] {textured ? 1 : Float.isNaN(value) ? otherwise : unit(value)};
  }

  private static float unit(float value) {
    return value > 0 ? Math.min(1, value) : 0;
  }
}
