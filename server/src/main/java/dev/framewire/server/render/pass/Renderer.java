package dev.framewire.server.render.pass;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.DrawState;
import dev.framewire.server.gl.Gl;
import dev.framewire.server.render.device.RenderTargetPool;
import dev.framewire.server.render.device.Resources;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Draws frames on one context, and is used only on its thread. Several drawings may be open at
 * once. Each step expects GL's default state, and leaves it so.
 */
public final class Renderer implements AutoCloseable {
  private static final int STAGING_BYTES = 256 << 10;

  private final Gl gl;
  private final RenderTargetPool pool;
  private final ByteBuffer staging =
      ByteBuffer.allocateDirect(STAGING_BYTES).order(ByteOrder.nativeOrder());
  private @Nullable DrawState drawState;

  public Renderer(Gl gl) {
    this.gl = gl;
    pool = new RenderTargetPool(gl);
  }

  /**
   * Starts a region of a frame. Regions of one plan join with no seams. The resources, and the
   * objects of the plan's {@link SceneOverrides}, must live until the drawing is closed.
   */
  public Drawing begin(FramePlan plan, Resources resources, Region region) {
    pool.nextDrawing();
    var commandList = new CommandList(this, plan, resources);
    try {
      if (plan.view().channel() == Channel.COLOR) {
        new ColorPass(commandList, region).record();
      } else {
        ChannelPass.record(commandList, region);
      }
      return commandList;
    } catch (RuntimeException | Error e) {
      commandList.close();
      throw e;
    }
  }

  /** The device memory of its render targets and buffers, idle or in use. */
  public long bytes() {
    return pool.bytes();
  }

  /** Deletes the objects that no drawing holds. They are made again when they are needed. */
  public void trim() {
    pool.clear();
    if (drawState != null) {
      drawState.close();
      drawState = null;
    }
  }

  /** Its drawings must have been closed. */
  @Override
  public void close() {
    trim();
  }

  RenderTargetPool pool() {
    return pool;
  }

  ByteBuffer staging() {
    return staging;
  }

  DrawState drawState() {
    if (drawState == null) {
      drawState = new DrawState(gl);
    }
    return drawState;
  }
}
