package dev.framewire.server.render;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.gl.Painter;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.TextureFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;

/**
 * Draws frames on one context, and is used only on its thread. Several drawings may be open at
 * once. Each step expects GL's default state, and leaves it so.
 */
public final class Renderer implements AutoCloseable {
  private static final int STAGING_BYTES = 256 << 10;

  private final Gl gl;
  private final TargetPool pool;
  private final ByteBuffer staging =
      ByteBuffer.allocateDirect(STAGING_BYTES).order(ByteOrder.nativeOrder());
  private @Nullable Painter painter;

  public Renderer(Gl gl) {
    this.gl = gl;
    pool = new TargetPool(gl);
  }

  /**
   * Starts a region of a frame. Regions of one plan join with no seams. The resources, and the
   * objects of the plan's {@link Extras}, must live until the drawing is closed.
   */
  public Drawing begin(FramePlan plan, Resources resources, Region region) {
    var recording = new Recording(this, plan, resources);
    try {
      if (plan.view().channel() == Channel.COLOR) {
        new ColorPicture(recording, region).record();
      } else {
        recordChannel(recording, region);
      }
      return recording;
    } catch (RuntimeException | Error e) {
      recording.close();
      throw e;
    }
  }

  /** Deletes the objects that no drawing holds. They are made again when they are needed. */
  public void trim() {
    pool.trim(0);
    if (painter != null) {
      painter.close();
      painter = null;
    }
  }

  /** Its drawings must have been closed. */
  @Override
  public void close() {
    trim();
  }

  TargetPool pool() {
    return pool;
  }

  ByteBuffer staging() {
    return staging;
  }

  Painter painter() {
    if (painter == null) {
      painter = new Painter(gl);
    }
    return painter;
  }

  /** Depths, normals and ids are those at pixel centres, as an average of them means nothing. */
  private static void recordChannel(Recording recording, Region region) {
    FramePlan plan = recording.plan();
    Region window = Shot.windowAround(plan, region);
    Target target = recording.target(Target.Spec.withDepth(TextureFormat.RGBA8, window));
    recording.clear(target, 0, 0, 0, 0);
    Shot shot = Shot.of(plan, window, 1, new Vector2d());
    new ScenePass(recording, target, shot, null)
        .draw(plan.passes().opaque(), pass -> pass.depth(Pass.Depth.WRITE));
    recording.show(target, region.x() - window.x(), region.y() - window.y(), () -> {});
  }
}
