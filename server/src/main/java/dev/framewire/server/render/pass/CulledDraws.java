package dev.framewire.server.render.pass;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.render.scene.ModelShape;
import dev.framewire.server.scene.Primitive;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Issues a drawing's calls with only the triangles that a {@link TriangleCuller} keeps. */
final class CulledDraws {
  /** Fewer triangles than this do not repay the work on the index buffer. */
  private static final int MIN_TRIANGLES = 512;

  /** Small enough for the indices to stay in the processor's cache. */
  private static final int BATCH_INDICES = 3 * 8192;

  /** The calls of a large shape follow one another, and share their projection. */
  private record Projected(DrawList list, int instance, RenderView view, TriangleCuller culler) {}

  private final CommandList commandList;
  private final ByteBuffer staging;
  private int[] kept = new int[0];
  private @Nullable Buffer indices;
  private @Nullable Projected latest;

  CulledDraws(CommandList commandList, ByteBuffer staging) {
    this.commandList = commandList;
    this.staging = staging;
  }

  /** Draws a call, whose attributes are set. Returns false if it must be drawn whole instead. */
  boolean draw(Pass pass, DrawList list, DrawList.Call call, RenderView view) {
    if (!commandList.plan().policy().cullsTriangles()
        || !(call.group().shape() instanceof ModelShape shape)
        || shape.traits().mode() != Primitive.Mode.TRIANGLES
        || shape.count() < 3 * MIN_TRIANGLES
        || call.instances() > 1
        || shape.deformation() != null) {
      return false;
    }
    TriangleCuller culler = culler(shape, list, call.firstInstance(), view);
    int front = call.group().mirrored() ? 1 : -1;
    int winding =
        switch (call.cull()) {
          case NONE -> 0;
          case BACK -> front;
          case FRONT -> -front;
        };
    if (indices == null) {
      indices = commandList.buffer(4 * BATCH_INDICES);
      kept = new int[BATCH_INDICES];
    }
    for (int done = 0; done < call.count(); done += BATCH_INDICES) {
      int count =
          culler.cull(
              call.first() + done, Math.min(BATCH_INDICES, call.count() - done), winding, kept);
      if (count > 0) {
        staging.clear().asIntBuffer().put(kept, 0, count);
        indices.write(0, staging.slice(0, 4 * count));
        pass.draw(Pass.Topology.TRIANGLES, indices, 0, count, 1);
      }
    }
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two views' contents would gain nothing.
  private TriangleCuller culler(ModelShape shape, DrawList list, int instance, RenderView view) {
    if (latest == null
        || latest.list() != list
        || latest.instance() != instance
        || latest.view() != view) {
      latest =
          new Projected(
              list,
              instance,
              view,
              new TriangleCuller(shape, view.clip(), list.matrix(instance), view.viewport()));
    }
    return latest.culler();
  }
}
