package dev.framewire.server.render;

import dev.framewire.server.base.Region;

/** A placement, and where a lens sees it. */
record Sighting(Placement placement, Extent extent) {
  static Sighting of(Placement placement, Lens lens, Region frame) {
    Extent extent = Extent.of(placement.shape().hull(), placement.matrix(), lens, frame);
    if (placement.shape() instanceof BufferShape) {
      // Its box is the client's guess, so nothing is culled by it and the depth range has slack.
      double slack = 2 * Math.max(Math.abs(extent.nearest()), Math.abs(extent.farthest()));
      extent = new Extent(frame, extent.nearest() - slack, extent.farthest() + slack);
    }
    return new Sighting(placement, extent);
  }
}
