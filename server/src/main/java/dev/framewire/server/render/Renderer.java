package dev.framewire.server.render;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Framebuffer;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;

/** Draws frames on one context, and is used only on its thread. */
public final class Renderer implements AutoCloseable {
  private final Gl gl;

  public Renderer(Gl gl) {
    this.gl = gl;
  }

  /** Starts a region of a frame. The resources must stay loaded until the drawing is closed. */
  public Drawing begin(FramePlan plan, Resources resources, Region region) {
    Texture texture =
        Texture.create(
            gl, Texture.Spec.flat(TextureFormat.RGBA8, region.width(), region.height(), 1));
    Framebuffer framebuffer = Framebuffer.of(gl, texture);
    Integer rgb = plan.view().background();
    return new Drawing() {
      @Override
      public boolean step() {
        if (rgb == null) {
          framebuffer.clear(0, 0, 0, 0);
        } else {
          framebuffer.clear((rgb >> 16) / 255f, (rgb >> 8 & 255) / 255f, (rgb & 255) / 255f, 1);
        }
        return true;
      }

      @Override
      public boolean hasPicture() {
        return true;
      }

      @Override
      public Picture picture() {
        return new Picture(framebuffer, texture, 0, 0);
      }

      @Override
      public void close() {
        framebuffer.close();
        texture.close();
      }
    };
  }

  /** Deletes the targets that no drawing holds. */
  public void trim() {}

  @Override
  public void close() {
    trim();
  }
}
