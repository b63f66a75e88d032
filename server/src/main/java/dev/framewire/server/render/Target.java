package dev.framewire.server.render;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Framebuffer;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlObject;
import dev.framewire.server.gl.MultisampleTexture;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A framebuffer with the textures that it draws into. It belongs to one context. */
final class Target implements AutoCloseable {
  /**
   * What a target has.
   *
   * @param samples 0 for plain textures, which is not the same to a shader as 1
   * @param levels of the colour texture
   */
  record Spec(
      @Nullable TextureFormat color,
      @Nullable TextureFormat depth,
      int width,
      int height,
      int samples,
      int levels) {
    static Spec color(TextureFormat format, Region size) {
      return new Spec(format, null, size.width(), size.height(), 0, 1);
    }

    static Spec withDepth(TextureFormat format, Region size) {
      return new Spec(format, TextureFormat.DEPTH32F, size.width(), size.height(), 0, 1);
    }

    Spec resized(int newWidth, int newHeight) {
      return new Spec(color, depth, newWidth, newHeight, samples, levels);
    }
  }

  private final Spec spec;
  private final List<GlObject> objects = new ArrayList<>();
  private final @Nullable GlObject color;
  private final @Nullable GlObject depth;
  private final Framebuffer framebuffer;

  Target(Gl gl, Spec spec) {
    this.spec = spec;
    try {
      color = attachment(gl, spec.color(), spec.levels());
      depth = attachment(gl, spec.depth(), 1);
      framebuffer = Framebuffer.of(gl, color, depth);
      objects.add(0, framebuffer);
    } catch (RuntimeException e) {
      objects.forEach(GlObject::close);
      throw e;
    }
  }

  Spec spec() {
    return spec;
  }

  Region whole() {
    return Region.of(spec.width(), spec.height());
  }

  Framebuffer framebuffer() {
    return framebuffer;
  }

  /** Of a target that is not multisampled. */
  Texture color() {
    return (Texture) requireNonNull(color);
  }

  Texture depth() {
    return (Texture) requireNonNull(depth);
  }

  /** Binds the colours for a shader that fetches them by texel. */
  void bind(Pass pass, int unit) {
    if (color instanceof MultisampleTexture samples) {
      pass.texture(unit, samples);
    } else {
      pass.texture(unit, color(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
    }
  }

  long bytes() {
    return objects.stream().mapToLong(GlObject::bytes).sum();
  }

  @Override
  public void close() {
    objects.forEach(GlObject::close);
  }

  private @Nullable GlObject attachment(Gl gl, @Nullable TextureFormat format, int levels) {
    if (format == null) {
      return null;
    }
    GlObject texture =
        spec.samples() > 0
            ? MultisampleTexture.create(gl, format, spec.width(), spec.height(), spec.samples())
            : Texture.create(gl, Texture.Spec.flat(format, spec.width(), spec.height(), levels));
    objects.add(texture);
    return texture;
  }
}
