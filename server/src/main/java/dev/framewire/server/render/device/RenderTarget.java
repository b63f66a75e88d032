package dev.framewire.server.render.device;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.DrawState;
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
   * @param gBuffer the format of {@link RenderTarget#gBuffer}, if it has one
   * @param samples 1 unless it is multisampled
   */
  public record Spec(
      @Nullable TextureFormat color,
      @Nullable TextureFormat depth,
      int width,
      int height,
      int levels,
      @Nullable TextureFormat gBuffer,
      int samples) {
    public Spec(
        @Nullable TextureFormat color,
        @Nullable TextureFormat depth,
        int width,
        int height,
        int levels) {
      this(color, depth, width, height, levels, null, 1);
    }

    public static Spec color(TextureFormat format, Region size) {
      return new Spec(format, null, size.width(), size.height(), 1);
    }

    public static Spec withDepth(TextureFormat format, Region size) {
      return new Spec(format, TextureFormat.DEPTH32F, size.width(), size.height(), 1);
    }

    public Spec withGBuffer(@Nullable TextureFormat format) {
      return new Spec(color, depth, width, height, levels, format, samples);
    }

    public Spec withSamples(int count) {
      return new Spec(color, depth, width, height, levels, gBuffer, count);
    }

    Spec resized(int newWidth, int newHeight) {
      return new Spec(color, depth, newWidth, newHeight, levels, gBuffer, samples);
    }
  }

  private final Spec spec;
  private final List<Texture> borrowedColors;
  private final List<GlObject> objects = new ArrayList<>();
  private final @Nullable Texture color;
  private final @Nullable Texture depth;
  private final @Nullable Framebuffer framebuffer;
  private final @Nullable RenderTarget gBuffer;

  RenderTarget(Gl gl, Spec spec) {
    this(gl, spec, null);
  }

  private RenderTarget(Gl gl, Spec spec, @Nullable Texture borrowedDepth) {
    this.spec = spec;
    borrowedColors = List.of();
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

  private RenderTarget(Spec spec, List<Texture> colors, Texture depth) {
    this.spec = spec;
    borrowedColors = colors;
    color = colors.get(0);
    this.depth = depth;
    framebuffer = null;
    gBuffer = null;
  }

  /** This target's colours over another's depths. It owns nothing, and has no framebuffer. */
  public RenderTarget withDepthOf(RenderTarget other) {
    return new RenderTarget(spec, List.of(color()), other.depth());
  }

  /** As {@link #withDepthOf}: this target, with another's colours as a second output. */
  public RenderTarget withColorsOf(RenderTarget other) {
    return new RenderTarget(spec, List.of(color(), other.color()), depth());
  }

  public Pass begin(DrawState state, Region viewport) {
    return framebuffer == null
        ? state.begin(borrowedColors, depth(), viewport)
        : state.begin(framebuffer, viewport);
  }

  public Spec spec() {
    return spec;
  }

  public Region whole() {
    return Region.of(spec.width(), spec.height());
  }

  public Framebuffer framebuffer() {
    return requireNonNull(framebuffer);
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

  public void bindDepth(Pass pass, int unit) {
    pass.texture(unit, depth(), Sampler.Spec.clamped(Sampler.Filter.NEAREST));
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
    var storage = Texture.Spec.flat(format, spec.width(), spec.height(), levels);
    Texture texture =
        spec.samples() > 1
            ? Texture.multisampled(gl, storage, spec.samples())
            : Texture.create(gl, storage);
    objects.add(texture);
    return texture;
  }
}
