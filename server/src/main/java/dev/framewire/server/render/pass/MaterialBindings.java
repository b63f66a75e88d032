package dev.framewire.server.render.pass;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Program;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialTextures;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.TextureUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Prepares each material permutation's program, uniforms and textures, once for a drawing. */
public final class MaterialBindings {
  private static final int BLOCK_FLOATS = 4 * (13 + 16);

  /** A permutation, ready to bind. */
  record Bound(
      Program program,
      UniformArena.Range block,
      List<Texture> textures,
      List<Sampler.Spec> samplers) {
    void bind(Pass pass) {
      bind(pass, program);
    }

    void bind(Pass pass, Program instead) {
      pass.program(instead);
      block.bind(pass, 1);
      for (int i = 0; i < textures.size(); i++) {
        pass.texture(MaterialTextures.FIRST_UNIT + i, textures.get(i), samplers.get(i));
      }
    }
  }

  private final FramePlan plan;
  private final Resources resources;
  private final UniformArena arena;
  private final Map<MaterialPermutation, Bound> bound = new HashMap<>();

  MaterialBindings(FramePlan plan, Resources resources, UniformArena arena) {
    this.plan = plan;
    this.resources = resources;
    this.arena = arena;
  }

  Bound of(MaterialPermutation permutation) {
    return bound.computeIfAbsent(permutation, this::prepare);
  }

  private Bound prepare(MaterialPermutation permutation) {
    List<Texture> textures = new ArrayList<>();
    List<Sampler.Spec> samplers = new ArrayList<>();
    int encoded = 0;
    for (MaterialTextures.Entry entry : permutation.textures().entries()) {
      Texture texture =
          entry.given() != null
              ? entry.given()
              : resources.get(plan.texture(requireNonNull(entry.image())));
      TextureFormat format = texture.spec().format();
      encoded |= format.isSrgb() || format.isFloat() ? 0 : 1 << textures.size();
      textures.add(texture);
      samplers.add(sampler(entry, format));
    }
    return new Bound(
        resources.get(permutation.shader()),
        arena.put(block(permutation, encoded)),
        textures,
        samplers);
  }

  private Sampler.Spec sampler(MaterialTextures.Entry entry, TextureFormat format) {
    TextureUse.Sampling sampling = entry.sampling();
    boolean filterable = format.isFilterable(plan.policy().features());
    return new Sampler.Spec(
        filterable && entry.isFiltered() ? plan.policy().materialFilter() : Sampler.Filter.NEAREST,
        filterable && sampling.magLinear(),
        wrap(sampling.wrapU()),
        wrap(sampling.wrapV()));
  }

  private static Sampler.Wrap wrap(TextureUse.Wrap wrap) {
    return switch (wrap) {
      case REPEAT -> Sampler.Wrap.REPEAT;
      case CLAMP -> Sampler.Wrap.CLAMP;
      case MIRROR -> Sampler.Wrap.MIRROR;
    };
  }

  /** The block of material.glsl. */
  private static float[] block(MaterialPermutation permutation, int encodedMaps) {
    Material material = permutation.material();
    var block = new FloatWriter(BLOCK_FLOATS);
    Consumer<Factor> add = factor -> block.add(material.vector(factor));
    add.accept(Factor.BASE_COLOR);
    block.add(material.unlit() ? new float[3] : material.vector(Factor.EMISSIVE));
    boolean blended = material.alphaMode() == Material.AlphaMode.BLEND;
    block.add(blended ? -1 : Math.max(0, material.scalar(Factor.ALPHA_CUTOFF)));
    List.of(
            Factor.METALLIC,
            material.specularGlossiness() ? Factor.GLOSSINESS : Factor.ROUGHNESS,
            Factor.NORMAL_SCALE,
            Factor.OCCLUSION_STRENGTH,
            Factor.SPECULAR_COLOR,
            Factor.SPECULAR,
            Factor.CLEARCOAT,
            Factor.CLEARCOAT_ROUGHNESS,
            Factor.CLEARCOAT_NORMAL_SCALE)
        .forEach(add);
    // KHR_materials_ior lets 0 stand for infinity.
    double ior = material.scalar(Factor.IOR) == 0 ? 1e4 : Math.max(1, material.scalar(Factor.IOR));
    block.add(ior);
    List.of(
            Factor.SHEEN_COLOR,
            Factor.SHEEN_ROUGHNESS,
            Factor.TRANSMISSION,
            Factor.THICKNESS,
            Factor.DISPERSION)
        .forEach(add);
    block.add(Math.pow((ior - 1) / (ior + 1), 2));
    double distance = Math.max(material.scalar(Factor.ATTENUATION_DISTANCE), 1e-20);
    for (float left : material.vector(Factor.ATTENUATION_COLOR)) {
      block.add(-Math.log(Math.max(1e-6, Math.min(1, left))) / distance);
    }
    block.add(permutation.textures().opacityInAlpha() ? 1 : 0);
    List.of(
            Factor.IRIDESCENCE,
            Factor.IRIDESCENCE_IOR,
            Factor.IRIDESCENCE_THICKNESS_MINIMUM,
            Factor.IRIDESCENCE_THICKNESS_MAXIMUM)
        .forEach(add);
    double grain = material.scalar(Factor.ANISOTROPY_ROTATION);
    block.add(
        Math.cos(grain), Math.sin(grain), material.scalar(Factor.ANISOTROPY_STRENGTH), encodedMaps);
    add.accept(Factor.DIFFUSE_TRANSMISSION_COLOR);
    add.accept(Factor.DIFFUSE_TRANSMISSION);
    block.add(permutation.number(), 0, 0, 0);
    for (MaterialTextures.UvSet set : permutation.textures().uvSets()) {
      TextureUse.UvTransform uv = set.transform();
      double cos = Math.cos(uv.rotation());
      double sin = Math.sin(uv.rotation());
      block.add(cos * uv.scaleU(), sin * uv.scaleV(), uv.offsetU(), 0);
      block.add(-sin * uv.scaleU(), cos * uv.scaleV(), uv.offsetV(), 0);
    }
    return block.toArray();
  }
}
