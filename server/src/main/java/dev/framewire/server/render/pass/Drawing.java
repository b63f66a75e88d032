package dev.framewire.server.render.pass;

import dev.framewire.server.gl.Framebuffer;
import dev.framewire.server.gl.Texture;

/**
 * One region of one frame, being drawn in short steps. Other work may run on the context between
 * steps. It holds its targets until it is closed, and is used only on its renderer's thread.
 */
public interface Drawing extends AutoCloseable {
  /** Issues the next few milliseconds of work. Returns true when the picture is complete. */
  boolean step();

  /** True if {@link #picture} has something to show: a `best` picture has, long before its end. */
  boolean hasPicture();

  /** The picture so far. It is valid until the next step. */
  Picture picture();

  /** Commands that were already issued, such as a read of the picture, still see its pixels. */
  @Override
  void close();

  /**
   * RGBA8 pixels in the layout of the view's channel, with the top row at the lowest y. A linear
   * picture takes two of them for each pixel: see {@link FramePlan#bytesPerPixel}.
   *
   * @param x with {@code y}, where the region's top left pixel is in the framebuffer
   */
  record Picture(Framebuffer framebuffer, Texture texture, int x, int y) {}
}
