package dev.framewire.server.render.device;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Framebuffer;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.GlObject;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A framebuffer with the textures that it draws into. It belongs to one context. */
public final class RenderTarget implements AutoCloseable {
  /**
   * What a target has.
   *
   * @param levels of the colour texture
   * @param gBuffer the colours of {@link RenderTarget#gBuffer}, if it has one
   */
  public record Spec(
      @Nullable TextureFormat color,
      @Nullable TextureFormat depth,
      int width,
      int height,
      int levels,
      @Nullable TextureFormat gBuffer) {
    public Spec(
        @Nullable TextureFormat color,
        @Nullable TextureFormat depth,
        int width,
        int height,
        int levels) {
      this(color, depth, width, height, levels, null);
    }

    public static Spec color(TextureFormat format, Region size) {
      return new Spec(format, null, size.width(), size.height(), 1);
    }

    public static Spec withDepth(TextureFormat format, Region size) {
      return new Spec(format, TextureFormat.DEPTH32F, size.width(), size.height(), 1);
    }

    Spec resized(int newWidth, int newHeight) {
      return new Spec(color, depth, newWidth, newHeight, levels, gBuffer);
    }
  }

  private final Spec spec;
  private final List<GlObject> objects = new ArrayList<>();
  private final @Nullable Texture color;
  private final @Nullable Texture depth;
  private final Framebuffer framebuffer;
  private final @Nullable RenderTarget gBuffer;

  RenderTarget(Gl gl, Spec spec) {
    this(gl, spec, null);
  }

  private RenderTarget(Gl gl, Spec spec, @Nullable Texture borrowedDepth) {
    this.spec = spec;
    try {
      color = attachment(gl, spec.color(), spec.levels());
      depth = borrowedDepth != null ? borrowedDepth : attachment(gl, spec.depth(), 1);
      framebuffer = Framebuffer.of(gl, color, depth);
      objects.add(0, framebuffer);
      gBuffer =
          spec.gBuffer() == null
              ? null
              : new RenderTarget(gl, Spec.color(spec.gBuffer(), whole()), depth);
      if (gBuffer != null) {
        objects.addAll(0, gBuffer.objects);
      }
    } catch (RuntimeException e) {
      objects.forEach(GlObject::close);
      throw e;
    }
  }

  public Spec spec() {
    return spec;
  }

  public Region whole() {
    return Region.of(spec.width(), spec.height());
  }

  public Framebuffer framebuffer() {
    return framebuffer;
  }

  public Texture color() {
    return requireNonNull(color);
  }

  public Texture depth() {
    return requireNonNull(depth);
  }

  /** Other colours over the same depth buffer. It closes with this. */
  public RenderTarget gBuffer() {
    return requireNonNull(gBuffer);
  }

  /** Binds the colours for a shader that fetches them by texel. */
  public void bind(Pass pass, int unit) {
    pass.texture(unit, color(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
  }

  long bytes() {
    return objects.stream().mapToLong(GlObject::bytes).sum();
  }

  @Override
  public void close() {
    objects.forEach(GlObject::close);
  }

  private @Nullable Texture attachment(Gl gl, @Nullable TextureFormat format, int levels) {
    if (format == null) {
      return null;
    }
    Texture texture =
        Texture.create(gl, Texture.Spec.flat(format, spec.width(), spec.height(), levels));
    objects.add(texture);
    return texture;
  }
}
