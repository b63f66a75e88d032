package dev.framewire.server.importer.usd;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Material.AlphaMode;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A UsdPreviewSurface network in the terms of a glTF material. */
final class PreviewSurface {
  /** What MaterialX and MDL shaders call their base colour. */
  private static final List<String> BASE_COLORS =
      List.of("diffuseColor", "base_color", "baseColor", "diffuse_color_constant");

  private static final float DEFAULT_REFLECTANCE = 0.04f;

  /** The primvar of each set of texture coordinates. */
  final List<String> texCoords = new ArrayList<>();

  /** The primvars that feed the colour and the opacity; empty for none. */
  String colorPrimvar = "";

  String opacityPrimvar = "";

  private final String name;
  private final Prim shader;
  private final Textures images;
  private final Warnings warnings;
  private final Map<Factor, float[]> factors = new EnumMap<>(Factor.class);
  private final Map<Slot, TextureUse> textures = new EnumMap<>(Slot.class);
  private AlphaMode alphaMode = AlphaMode.OPAQUE;

  private PreviewSurface(String name, Prim shader, Textures images, Warnings warnings) {
    this.name = name;
    this.shader = shader;
    this.images = images;
    this.warnings = warnings;
  }

  /** Of any other shader only the base colour is read. With none, the result is empty. */
  static Optional<PreviewSurface> read(Prim material, Textures images, Warnings warnings) {
    List<ShaderInput> outputs =
        Stream.concat(Stream.of("outputs:surface"), material.propertyNames().stream())
            .filter(name -> name.startsWith("outputs:") && name.endsWith(":surface"))
            .map(name -> ShaderInput.follow(material, name))
            .filter(output -> output.shader() != null)
            .sorted(Comparator.comparing(output -> !output.id().startsWith("UsdPreviewSurface")))
            .toList();
    Prim shader = outputs.isEmpty() ? null : outputs.get(0).shader();
    String base = "diffuseColor";
    if (shader == null || !outputs.get(0).id().startsWith("UsdPreviewSurface")) {
      warnings.add(
          Warnings.Code.INVALID_MATERIAL,
          "the material "
              + Text.quote(material.name())
              + " has no UsdPreviewSurface, so only a plain colour is shown");
      base =
          BASE_COLORS.stream()
              .filter(input -> shader != null && shader.propertyNames().contains("inputs:" + input))
              .findFirst()
              .orElse("");
    }
    if (shader == null || base.isEmpty()) {
      return Optional.empty();
    }
    var surface = new PreviewSurface(material.name(), shader, images, warnings);
    surface.readColor(base);
    surface.readRest();
    return Optional.of(surface);
  }

  Material material(boolean doubleSided) {
    return new Material(name, alphaMode, doubleSided, false, false, factors, textures);
  }

  /** Clamps to the range of colours and shares. */
  static float[] unit(double... values) {
    float[] clamped = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      clamped[i] = values[i] > 0 ? (float) Math.min(1, values[i]) : 0;
    }
    return clamped;
  }

  private void readColor(String input) {
    ShaderInput color = ShaderInput.of(shader, input);
    ShaderInput opacity = ShaderInput.of(shader, "opacity");
    double threshold = ShaderInput.of(shader, "opacityThreshold").value().number(0);
    colorPrimvar = color.primvar();
    opacityPrimvar = opacity.primvar();
    Textures.Lookup tint = images.lookup(color);
    Textures.Lookup cover = images.lookup(opacity);
    double[] rgb =
        colorPrimvar.isEmpty()
            ? read(input, Slot.BASE_COLOR, 0.18, 0.18, 0.18)
            : new double[] {1, 1, 1};
    double alpha = opacityPrimvar.isEmpty() ? read("opacity", Slot.OPACITY, 1)[0] : 1;
    boolean clear = alpha < 1 || textures.containsKey(Slot.OPACITY) || !opacityPrimvar.isEmpty();
    TextureUse base = textures.get(Slot.BASE_COLOR);
    // glTF always multiplies by the base colour's alpha, and USD only if that is connected.
    if (base != null
        && base.equals(textures.get(Slot.OPACITY))
        && cover != null
        && cover.channels().equals("a")) {
      textures.remove(Slot.OPACITY);
    } else if (base != null && tint != null && clear && images.hasAlpha(base.image())) {
      rgb = use(tint, Slot.BASE_COLOR, true);
    }
    factors.put(Factor.BASE_COLOR, unit(rgb[0], rgb[1], rgb[2], alpha));
    if (clear) {
      alphaMode = threshold > 0 ? AlphaMode.MASK : AlphaMode.BLEND;
      factors.put(Factor.ALPHA_CUTOFF, unit(threshold));
    }
  }

  private void readRest() {
    factors.put(Factor.ROUGHNESS, unit(read("roughness", Slot.ROUGHNESS, 0.5)));
    double[] glow = read("emissiveColor", Slot.EMISSIVE, 0, 0, 0);
    factors.put(
        Factor.EMISSIVE,
        new float[] {
          (float) Math.max(0, glow[0]), (float) Math.max(0, glow[1]), (float) Math.max(0, glow[2])
        });
    factors.put(
        Factor.IOR,
        new float[] {(float) Math.max(1, ShaderInput.of(shader, "ior").value().number(1.5))});
    read("normal", Slot.NORMAL, 0, 0, 1);
    read("occlusion", Slot.OCCLUSION, 1);
    float[] coat = unit(read("clearcoat", Slot.CLEARCOAT, 0));
    if (coat[0] > 0) {
      factors.put(Factor.CLEARCOAT, coat);
      factors.put(
          Factor.CLEARCOAT_ROUGHNESS,
          unit(read("clearcoatRoughness", Slot.CLEARCOAT_ROUGHNESS, 0.01)));
    }
    if (ShaderInput.of(shader, "useSpecularWorkflow").value().number(0) != 0) {
      readSpecular();
    } else {
      factors.put(Factor.METALLIC, unit(read("metallic", Slot.METALLIC, 0)));
    }
  }

  /** The specular colour is the reflectance itself, which glTF states relative to the IOR's. */
  private void readSpecular() {
    float[] color = unit(read("specularColor", Slot.SPECULAR_COLOR, 0, 0, 0));
    for (int i = 0; i < color.length; i++) {
      color[i] /= DEFAULT_REFLECTANCE;
    }
    factors.put(Factor.SPECULAR_COLOR, color);
    factors.put(Factor.METALLIC, unit(0));
    factors.remove(Factor.IOR);
  }

  /** Fills the slot if a texture feeds the input. Returns the input's value, or the factor. */
  private double[] read(String input, Slot slot, double... otherwise) {
    ShaderInput source = ShaderInput.of(shader, input);
    Textures.Lookup lookup = images.lookup(source);
    if (lookup != null) {
      return use(lookup, slot, false);
    }
    Prim other = source.shader();
    if (other != null
        && !source.id().matches("Usd(UVTexture|PrimvarReader).*|ND_(tiled)?image.*")) {
      warnings.add(
          Warnings.Code.INVALID_MATERIAL,
          "the shader "
              + Text.quote(source.id())
              + " of material "
              + Text.quote(name)
              + " is not read");
    }
    return source.value().vector(otherwise);
  }

  private double[] use(Textures.Lookup lookup, Slot slot, boolean withoutAlpha) {
    Textures.Fitted fitted = images.fit(lookup, slot, withoutAlpha);
    if (fitted.image() >= 0) {
      if (!texCoords.contains(lookup.primvar())) {
        texCoords.add(lookup.primvar());
      }
      textures.put(
          fitted.slot(),
          new TextureUse(
              fitted.image(),
              texCoords.indexOf(lookup.primvar()),
              lookup.sampling(),
              lookup.transform()));
    }
    return fitted.factor();
  }
}
