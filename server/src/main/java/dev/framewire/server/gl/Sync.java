package dev.framewire.server.gl;

import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** A GL sync object. */
final class Sync implements Fence {
  private final ObjectCounter counter;
  private long handle;

  Sync(Gl gl) {
    counter = gl.counter();
    handle = GLES30.glFenceSync(GLES30.GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (handle == 0) {
      throw new DeviceLost();
    }
    counter.add(1, 0);
    // An unflushed fence may never reach the device.
    GLES20.glFlush();
  }

  @Override
  public boolean isSignalled() {
    int state = GLES30.glClientWaitSync(handle, 0, 0);
    if (state == GLES30.GL_WAIT_FAILED) {
      throw new DeviceLost();
    }
    return state != GLES30.GL_TIMEOUT_EXPIRED;
  }

  @Override
  public void close() {
    if (handle != 0) {
      GLES30.glDeleteSync(handle);
      handle = 0;
      counter.add(-1, 0);
    }
  }
}
