package dev.framewire.server.render.camera;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.scene.BufferShape;
import dev.framewire.server.render.scene.MeshInstance;

/** A instance, and where a frustum sees it. */
public record VisibleInstance(MeshInstance instance, ScreenBounds bounds) {
  public static VisibleInstance of(MeshInstance instance, Frustum frustum, Region frame) {
    ScreenBounds extent =
        ScreenBounds.of(instance.shape().bounds(), instance.matrix(), frustum, frame);
    if (instance.shape() instanceof BufferShape) {
      // Its box is the client's guess, so nothing is culled by it and the depth range has slack.
      double slack = 2 * Math.max(Math.abs(extent.nearest()), Math.abs(extent.farthest()));
      extent = new ScreenBounds(frame, extent.nearest() - slack, extent.farthest() + slack);
    }
    return new VisibleInstance(instance, extent);
  }
}
