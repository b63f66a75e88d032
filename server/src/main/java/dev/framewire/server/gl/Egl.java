package dev.framewire.server.gl;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.egl.EGL;
import org.lwjgl.egl.EGL10;
import org.lwjgl.egl.EXTDeviceEnumeration;
import org.lwjgl.egl.EXTDeviceQuery;
import org.lwjgl.egl.EXTPlatformBase;
import org.lwjgl.egl.EXTPlatformDevice;
import org.lwjgl.opengles.GLES;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/** Loads EGL and lists its devices, with no window system. Thread-safe. */
public final class Egl {
  private static final int MAX_DEVICES = 64;
  private static final int DEVICE_UUID = 0x335C;
  private static final int RENDERER = 0x335F;

  /** What to try when a device is missing or broken. */
  public static final String ADVICE =
      "For Mesa GPUs and the CPU, install libegl1, libegl-mesa0 and libgl1-mesa-dri. For NVIDIA in a"
          + " container, install libegl1, put `graphics` in NVIDIA_DRIVER_CAPABILITIES, and check that"
          + " /usr/share/glvnd/egl_vendor.d/10_nvidia.json exists and that libEGL_nvidia.so.0 is on"
          + " the library path. If __EGL_VENDOR_LIBRARY_FILENAMES or __EGL_VENDOR_LIBRARY_DIRS is set,"
          + " check it too.";

  private static boolean loaded;
  private static @Nullable List<EglDevice> devices;

  private Egl() {}

  /** Every device, in EGL's order. Fails with advice if there is none. */
  public static synchronized List<EglDevice> devices() {
    if (devices == null) {
      load();
      devices = enumerate();
    }
    return devices;
  }

  /**
   * The devices that an operator asked for.
   *
   * @param wanted indices or UUIDs; if empty, all the hardware, or else the CPU's rasteriser
   */
  public static List<EglDevice> select(List<String> wanted) {
    List<EglDevice> all = devices();
    if (!wanted.isEmpty()) {
      return wanted.stream().map(name -> find(all, name)).toList();
    }
    List<EglDevice> hardware = all.stream().filter(EglDevice::hardware).toList();
    return hardware.isEmpty() ? all.subList(0, 1) : hardware;
  }

  static EglDevice find(List<EglDevice> all, String name) {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("^gpu-", "");
    return all.stream()
        .filter(
            device ->
                plain.equals(Integer.toString(device.index()))
                    || (!plain.isEmpty() && plain.equals(device.uuid())))
        .findFirst()
        .orElseThrow(() -> Failure.invalid("device", name, "the index or UUID of one of " + all));
  }

  /**
   * The device's display, initialised. It is never terminated: EGL gives the whole process the same
   * one, and another context may still use it.
   */
  static synchronized long display(EglDevice device) {
    long display =
        EXTPlatformBase.eglGetPlatformDisplayEXT(
            EXTPlatformDevice.EGL_PLATFORM_DEVICE_EXT, device.handle(), (IntBuffer) null);
    if (display == EGL10.EGL_NO_DISPLAY || !EGL10.eglInitialize(display, new int[1], new int[1])) {
      throw broken(
          "EGL cannot initialise device "
              + device
              + ". Check that this user may open /dev/dri and /dev/nvidia*");
    }
    return display;
  }

  static Failure broken(String what) {
    return new Failure(
        Reason.UNAVAILABLE,
        what + " (EGL error 0x" + Integer.toHexString(EGL10.eglGetError()) + "). " + ADVICE);
  }

  private static void load() {
    Configuration.EGL_EXPLICIT_INIT.set(true);
    Configuration.OPENGLES_EXPLICIT_INIT.set(true);
    try {
      if (!loaded) {
        EGL.create();
        GLES.create(EGL.getFunctionProvider());
        loaded = true;
      }
    } catch (LinkageError | IllegalStateException e) {
      throw new Failure(
          Reason.UNAVAILABLE, "EGL cannot be loaded: " + e.getMessage() + ". " + ADVICE, e);
    }
  }

  private static List<EglDevice> enumerate() {
    if (EGL.getCapabilities().eglQueryDevicesEXT == 0
        || EGL.getCapabilities().eglGetPlatformDisplayEXT == 0) {
      throw broken("EGL has no driver that lists devices");
    }
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer handles = stack.mallocPointer(MAX_DEVICES);
      IntBuffer count = stack.callocInt(1);
      if (!EXTDeviceEnumeration.eglQueryDevicesEXT(handles, count) || count.get(0) == 0) {
        throw broken("EGL lists no device");
      }
      return IntStream.range(0, count.get(0)).mapToObj(i -> describe(i, handles.get(i))).toList();
    }
  }

  private static EglDevice describe(int index, long handle) {
    String extensions =
        String.valueOf(EXTDeviceQuery.eglQueryDeviceStringEXT(handle, EGL10.EGL_EXTENSIONS));
    boolean hardware = !extensions.contains("EGL_MESA_device_software");
    String name =
        extensions.contains("EGL_EXT_device_query_name")
            ? EXTDeviceQuery.eglQueryDeviceStringEXT(handle, RENDERER)
            : null;
    if (name == null || name.isEmpty()) {
      name = hardware ? "GPU" : "CPU rasteriser";
    }
    return new EglDevice(
        index,
        extensions.contains("EGL_EXT_device_persistent_id") ? uuid(handle) : "",
        name,
        hardware,
        handle);
  }

  private static String uuid(long handle) {
    long query =
        requireNonNull(EGL.getFunctionProvider()).getFunctionAddress("eglQueryDeviceBinaryEXT");
    try (MemoryStack stack = MemoryStack.stackPush()) {
      ByteBuffer bytes = stack.calloc(16).order(ByteOrder.BIG_ENDIAN);
      long size = MemoryUtil.memAddress(stack.callocInt(1));
      if (query == 0
          || JNI.callPPPI(handle, DEVICE_UUID, 16, MemoryUtil.memAddress(bytes), size, query)
              == 0) {
        return "";
      }
      return new UUID(bytes.getLong(0), bytes.getLong(8)).toString();
    }
  }
}
