package dev.framewire.server.gl;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lwjgl.egl.EGL;
import org.lwjgl.opengles.GLDebugMessageCallback;
import org.lwjgl.opengles.GLES;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES32;
import org.lwjgl.system.JNI;

/**
 * A context that is current on the thread that made it. A method takes one as proof that it runs on
 * a GL thread of the share group. It must not leave that thread.
 */
public final class Gl implements AutoCloseable {
  private static final int CONTEXT_LOST = 0x0507;
  private static final int TEXTURE_CUBE_MAP_SEAMLESS = 0x884F;
  private static final int PROGRAM_POINT_SIZE = 0x8642;
  private static final int FRAMEBUFFER_SRGB = 0x8DB9;

  private final Features features;
  private final Driver driver;
  private final ShareGroup group;
  private final Runnable detach;
  private final Thread thread = Thread.currentThread();
  private final Map<String, Long> functions = new HashMap<>();
  private final long resetStatus;
  private final @Nullable GLDebugMessageCallback debugCallback;
  private String debugMessage = "";
  private long outOfMemoryErrors;

  Gl(ShareGroup group, Runnable detach) {
    this.group = group;
    this.detach = detach;
    driver = group.driver();
    GLES.createCapabilities();
    features = group.queryFeatures();
    if (features.api() == GlApi.GL) {
      // ES always behaves like this, so the two APIs draw the same.
      GLES20.glEnable(TEXTURE_CUBE_MAP_SEAMLESS);
      GLES20.glEnable(PROGRAM_POINT_SIZE);
      GLES20.glEnable(FRAMEBUFFER_SRGB);
    }
    GLES20.glDisable(GLES20.GL_DITHER);
    resetStatus = findResetStatus();
    debugCallback = ShareGroup.DEBUG && features.version() >= 32 ? listenForErrors() : null;
  }

  public Features features() {
    return features;
  }

  /** A flushed fence after every command so far. */
  public Fence fence() {
    return new Sync(this);
  }

  /** As {@link #fence}, after commands that write the first bytes of a pack buffer. */
  public Fence packFence(Buffer written, long bytes) {
    return driver.packFence(this, fence(), written, bytes);
  }

  /** As {@link #fence}, after commands that read the first bytes of an unpack buffer. */
  public Fence unpackFence(Buffer read, long bytes) {
    return driver.unpackFence(this, fence(), read, bytes);
  }

  /** True if new pixel buffers stay mapped: the device can do it, and no fence has been early. */
  public boolean mapsPersistently() {
    return features.persistentMapping() && group.earlyFences() == 0;
  }

  /** Reports a fence that was signalled before its commands had run. */
  public void distrustFences() {
    group.countEarlyFence();
  }

  /** Starts the commands so far, without waiting. */
  public void flush() {
    GLES20.glFlush();
  }

  /** Waits for the commands so far. The frame path never calls this. */
  public void finish() {
    GLES20.glFinish();
  }

  /** True once the device has been reset, which ends the whole share group. */
  public boolean isLost() {
    return driver.isLost(resetStatus != 0 && JNI.callI(resetStatus) != GLES20.GL_NO_ERROR);
  }

  /** Throws if a command has failed since the last check. */
  public void checkErrors() {
    int error = driver.commandError(takeError());
    if (error == GLES20.GL_OUT_OF_MEMORY) {
      outOfMemoryErrors++;
    }
    raise(error);
  }

  @Override
  public void close() {
    GLES.setCapabilities(null);
    detach.run();
    if (debugCallback != null) {
      debugCallback.free();
    }
  }

  /** Returns a new object, or deletes it and throws if the driver could not allocate it. */
  <T extends GlObject> T allocated(T object) {
    int error = driver.allocationError(takeError(), object.bytes());
    if (error != GLES20.GL_NO_ERROR) {
      object.close();
      raise(error);
    }
    return object;
  }

  /**
   * The address of a function outside the ES binding, for {@link JNI}. Check the features first.
   */
  long function(String name) {
    return functions.computeIfAbsent(
        name, key -> requireNonNull(EGL.getFunctionProvider()).getFunctionAddress(key));
  }

  /** How often {@link #checkErrors} has found that a command ran out of memory. */
  public long outOfMemoryErrors() {
    return outOfMemoryErrors;
  }

  Driver driver() {
    return driver;
  }

  ObjectCounter counter() {
    return group.counter();
  }

  /** For objects that contexts do not share. */
  void checkThread() {
    if (Thread.currentThread() != thread) {
      throw new IllegalStateException("this object belongs to " + thread.getName());
    }
  }

  /** Clears the error flags, of which a driver may keep several, and returns the first. */
  private static int takeError() {
    int first = GLES20.glGetError();
    // A lost context may report its error without end.
    for (int i = 0, next = first; i < 8 && next != GLES20.GL_NO_ERROR; i++) {
      next = GLES20.glGetError();
    }
    return first;
  }

  private void raise(int error) {
    switch (error) {
      case GLES20.GL_NO_ERROR -> {}
      case GLES20.GL_OUT_OF_MEMORY -> throw new DeviceOutOfMemory();
      case CONTEXT_LOST -> throw new DeviceLost();
      default ->
          throw new IllegalStateException(
              "GL error 0x" + Integer.toHexString(error) + " " + debugMessage);
    }
  }

  private long findResetStatus() {
    if (features.version() >= (features.api() == GlApi.GL ? 45 : 32)) {
      return function("glGetGraphicsResetStatus");
    }
    if (features.has("GL_ARB_robustness")) {
      return function("glGetGraphicsResetStatusARB");
    }
    return features.has("GL_EXT_robustness") ? function("glGetGraphicsResetStatusEXT") : 0;
  }

  private GLDebugMessageCallback listenForErrors() {
    var callback =
        GLDebugMessageCallback.create(
            (source, type, id, severity, length, message, user) -> {
              if (type == GLES32.GL_DEBUG_TYPE_ERROR) {
                debugMessage = GLDebugMessageCallback.getMessage(length, message);
              }
            });
    GLES20.glEnable(GLES32.GL_DEBUG_OUTPUT_SYNCHRONOUS);
    GLES32.glDebugMessageCallback(callback, 0);
    return callback;
  }
}
