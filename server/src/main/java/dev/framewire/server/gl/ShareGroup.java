package dev.framewire.server.gl;

import dev.framewire.server.base.Failure;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.egl.EGL10;
import org.lwjgl.egl.EGL12;
import org.lwjgl.egl.EGL14;
import org.lwjgl.egl.EGL15;
import org.lwjgl.egl.EXTCreateContextRobustness;
import org.lwjgl.system.MemoryStack;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes contexts on one device that share buffers, textures, samplers, programs and fences.
 * Framebuffers and vertex arrays are never shared. Thread-safe.
 */
public final class ShareGroup implements AutoCloseable {
  /** Turns on the debug callback, which adds the driver's words to a GL error. Tests set it. */
  static final boolean DEBUG = Boolean.getBoolean("framewire.gl.debug");

  /**
   * The default of {@code --gpu-policy}, so that its variable reaches embedded servers and tests.
   */
  public static final boolean GPU_POLICY =
      Set.of("true", "1")
          .contains(String.valueOf(System.getenv("FRAMEWIRE_GPU_POLICY")).toLowerCase(Locale.ROOT));

  private final EglDevice device;
  private final GlApi api;
  private final Driver driver;
  private final boolean gpuPolicy;
  private final ObjectCounter counter = new ObjectCounter();
  private static final Logger LOG = LoggerFactory.getLogger(ShareGroup.class);
  private final AtomicLong earlyFences = new AtomicLong();
  private final Lock contextLock = new ReentrantLock(true);
  private final long display;
  private final long config;
  private final int[] attributes;

  /** Never current, since some drivers refuse to share with a context that a thread is using. */
  private final long anchor;

  private ShareGroup(EglDevice device, GlApi api, Driver driver, boolean gpuPolicy) {
    this.gpuPolicy = gpuPolicy;
    this.device = device;
    this.api = api;
    this.driver = driver;
    display = Egl.display(device);
    config = chooseConfig();
    // Robust access keeps a client's shader or index inside its own buffers, and reset reports let
    // the server rebuild a device. Not every driver has them, so ask for less until one is granted.
    for (int[] wanted :
        List.of(
            attributes(true, true),
            attributes(false, true),
            attributes(true, false),
            attributes(false, false))) {
      long context = createContext(EGL10.EGL_NO_CONTEXT, wanted);
      if (context != EGL10.EGL_NO_CONTEXT) {
        attributes = wanted;
        anchor = context;
        return;
      }
    }
    throw unsupported();
  }

  public static ShareGroup open(EglDevice device, GlApi api, Driver driver) {
    return open(device, api, driver, GPU_POLICY);
  }

  /** {@code gpuPolicy} sets {@link Features#gpuPolicy} whatever the device is. */
  public static ShareGroup open(EglDevice device, GlApi api, Driver driver, boolean gpuPolicy) {
    if (api != GlApi.AUTO) {
      return new ShareGroup(device, api, driver, gpuPolicy);
    }
    try {
      return new ShareGroup(device, GlApi.GL, driver, gpuPolicy);
    } catch (Failure noDesktopGl) {
      return new ShareGroup(device, GlApi.ES, driver, gpuPolicy);
    }
  }

  /** Makes a new context current on the calling thread, which owns it until it closes it. */
  public Gl attach() {
    long context;
    synchronized (this) {
      context = createContext(anchor, attributes);
    }
    if (context == EGL10.EGL_NO_CONTEXT) {
      throw unsupported();
    }
    if (!EGL10.eglMakeCurrent(display, EGL10.EGL_NO_SURFACE, EGL10.EGL_NO_SURFACE, context)) {
      Failure failure = Egl.broken("device " + device + " cannot draw without a surface");
      EGL10.eglDestroyContext(display, context);
      throw failure;
    }
    return new Gl(this, () -> detach(context));
  }

  public ObjectCounter counter() {
    return counter;
  }

  /** How many transfers were found unfinished after their fence. */
  public long earlyFences() {
    return earlyFences.get();
  }

  void countEarlyFence() {
    if (earlyFences.getAndIncrement() == 0) {
      LOG.warn(
          "device {} signalled a fence early: its pixel buffers are now mapped after each fence",
          device);
    }
  }

  /** The group's objects go when its last context has closed too. */
  @Override
  public void close() {
    EGL10.eglDestroyContext(display, anchor);
  }

  /** What keeps the group's contexts from working at once, on a driver that cannot take that. */
  Lock contextLock() {
    return contextLock;
  }

  Driver driver() {
    return driver;
  }

  /** Needs a current context of this group. */
  Features queryFeatures() {
    return Features.query(api, device.hardware(), gpuPolicy, driver);
  }

  private void detach(long context) {
    EGL10.eglMakeCurrent(display, EGL10.EGL_NO_SURFACE, EGL10.EGL_NO_SURFACE, EGL10.EGL_NO_CONTEXT);
    EGL10.eglDestroyContext(display, context);
    EGL12.eglReleaseThread();
  }

  private long chooseConfig() {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      IntBuffer wanted =
          stack.ints(
              EGL10.EGL_SURFACE_TYPE,
              EGL10.EGL_PBUFFER_BIT,
              EGL12.EGL_RENDERABLE_TYPE,
              api == GlApi.GL ? EGL14.EGL_OPENGL_BIT : EGL15.EGL_OPENGL_ES3_BIT,
              EGL10.EGL_NONE);
      PointerBuffer found = stack.mallocPointer(1);
      IntBuffer count = stack.callocInt(1);
      if (!EGL10.eglChooseConfig(display, wanted, found, count) || count.get(0) == 0) {
        throw unsupported();
      }
      return found.get(0);
    }
  }

  private long createContext(long shareWith, int[] wanted) {
    // The bound API is a property of the calling thread.
    if (!EGL12.eglBindAPI(api == GlApi.GL ? EGL14.EGL_OPENGL_API : EGL12.EGL_OPENGL_ES_API)) {
      return EGL10.EGL_NO_CONTEXT;
    }
    return EGL10.eglCreateContext(display, config, shareWith, wanted);
  }

  private int[] attributes(boolean robustAccess, boolean reportResets) {
    boolean desktop = api == GlApi.GL;
    IntStream.Builder list = IntStream.builder();
    list.add(EGL15.EGL_CONTEXT_MAJOR_VERSION).add(desktop ? 4 : 3);
    list.add(EGL15.EGL_CONTEXT_MINOR_VERSION).add(desktop ? 3 : 1);
    if (desktop) {
      list.add(EGL15.EGL_CONTEXT_OPENGL_PROFILE_MASK)
          .add(EGL15.EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT);
    }
    if (robustAccess) {
      list.add(
          desktop
              ? EGL15.EGL_CONTEXT_OPENGL_ROBUST_ACCESS
              : EXTCreateContextRobustness.EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT);
      list.add(EGL10.EGL_TRUE);
    }
    if (reportResets) {
      list.add(
          desktop
              ? EGL15.EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY
              : EXTCreateContextRobustness.EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT);
      list.add(EGL15.EGL_LOSE_CONTEXT_ON_RESET);
    }
    if (DEBUG) {
      list.add(EGL15.EGL_CONTEXT_OPENGL_DEBUG).add(EGL10.EGL_TRUE);
    }
    return list.add(EGL10.EGL_NONE).build().toArray();
  }

  private Failure unsupported() {
    return Egl.broken(
        "device "
            + device
            + " gives no "
            + (api == GlApi.GL ? "OpenGL 4.3" : "OpenGL ES 3.1")
            + " context");
  }
}
