package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.device.Regions;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector2dc;
import org.jspecify.annotations.Nullable;

/**
 * A projection onto part of a target.
 *
 * @param window the part of the frame that it shows, or null if it is not the frame's camera
 * @param clip from render space; nobody changes it
 * @param scale the target's pixels across one of the frame's
 */
record RenderView(
    Frustum frustum,
    RenderSpace space,
    @Nullable Region window,
    Region viewport,
    Matrix4dc clip,
    double scale) {
  /** The part of the frame that has to be drawn for a region of it to be right. */
  static Region windowAround(FramePlan plan, Region region) {
    return Regions.evenCornered(
        Regions.intersection(
            Regions.grow(region, plan.margin() + plan.lighting().reach()), plan.frame()));
  }

  /** A window of the frame, moved by a fraction of a pixel. */
  static RenderView of(FramePlan plan, Region window, double scale, Vector2dc jitter) {
    double width = plan.view().width();
    double height = plan.view().height();
    Matrix4d clip =
        new Matrix4d()
            .translation(
                (width - 2 * (window.x() + jitter.x())) / window.width() - 1,
                (height - 2 * (window.y() + jitter.y())) / window.height() - 1,
                0)
            .scale(width / window.width(), height / window.height(), 1)
            .mul(plan.frustum().clipFrom(plan.space()));
    var viewport =
        Region.of(
            (int) Math.ceil(window.width() * scale), (int) Math.ceil(window.height() * scale));
    return new RenderView(plan.frustum(), plan.space(), window, viewport, clip, scale);
  }

  /** All that another frustum sees. */
  static RenderView through(Frustum frustum, RenderSpace space, Region viewport) {
    return new RenderView(frustum, space, null, viewport, frustum.clipFrom(space), 1);
  }

  /** The same picture, with one pixel for each square of so many. */
  RenderView coarser(int factor) {
    var smaller = Region.of(viewport.width() / factor, viewport.height() / factor);
    return new RenderView(frustum, space, window, smaller, clip, scale / factor);
  }

  /** The pixels of the viewport that show a part of the frame. */
  Region showing(Region area) {
    if (window == null) {
      return viewport;
    }
    Region part = Regions.within(area, window);
    return Regions.intersection(
        viewport,
        new Region(
            (int) Math.floor(part.x() * scale),
            (int) Math.floor(part.y() * scale),
            (int) Math.ceil(part.width() * scale) + 1,
            (int) Math.ceil(part.height() * scale) + 1));
  }

  /** From render space to texture coordinates, with the depth buffer's value in z. */
  Matrix4d textureFromRenderSpace() {
    return new Matrix4d().translation(0.5, 0.5, 0.5).scale(0.5).mul(clip);
  }
}
