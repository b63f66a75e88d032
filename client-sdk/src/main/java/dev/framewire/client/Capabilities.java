package dev.framewire.client;

import dev.framewire.v1.GetCapabilitiesResponse;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a server can do. Immutable. */
public final class Capabilities {
  private final GetCapabilitiesResponse response;

  Capabilities(GetCapabilitiesResponse response) {
    this.response = response;
  }

  /** The server's release. */
  public String version() {
    return response.getVersion();
  }

  /** The devices that it draws on. */
  public List<Device> devices() {
    return response.getDevicesList().stream().map(Device::new).toList();
  }

  /** The model formats that it reads, such as {@code gltf}. Some depend on what is installed. */
  public List<String> modelFormats() {
    return response.getModelFormatsList();
  }

  /** The glTF extensions that it knows. */
  public List<String> gltfExtensions() {
    return response.getGltfExtensionsList();
  }

  /** The texture formats that every device takes on a render stream. */
  public List<String> textureFormats() {
    return response.getTextureFormatsList();
  }

  /**
   * The encoder behind each kind of video that the server can make, such as {@code libx264} for
   * {@code mp4}. The keys are {@code mp4}, {@code webm}, {@code gif}, {@code animated-webp}, and
   * {@code h264} for render streams.
   */
  public Map<String, String> videoEncoders() {
    return Collections.unmodifiableMap(new TreeMap<>(response.getVideoEncodersMap()));
  }

  /** True if a render stream may run the client's own shaders. */
  public boolean allowShaders() {
    return response.getAllowShaders();
  }

  /**
   * Every limit by the name of its flag, such as {@code max-triangles}, in bytes or seconds if it
   * has a unit.
   */
  public Map<String, Long> limits() {
    return Collections.unmodifiableMap(new TreeMap<>(response.getLimitsMap()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Capabilities that && response.equals(that.response);
  }

  @Override
  public int hashCode() {
    return response.hashCode();
  }

  @Override
  public String toString() {
    return "Framewire " + version() + " on " + devices();
  }

  /** A GPU, or a rasteriser on the CPU. */
  public static final class Device {
    private final dev.framewire.v1.Device device;

    Device(dev.framewire.v1.Device device) {
      this.device = device;
    }

    /** The place in EGL's list, which is not CUDA's. */
    public int index() {
      return device.getIndex();
    }

    /** Empty if the driver gives none. */
    public String uuid() {
      return device.getUuid();
    }

    /** As in {@code GL_RENDERER}. */
    public String name() {
      return device.getName();
    }

    /** As in {@code GL_VERSION}. */
    public String driver() {
      return device.getDriver();
    }

    /** {@code gl} or {@code es}. */
    public String glApi() {
      return device.getGlApi();
    }

    /** False for a rasteriser on the CPU. */
    public boolean hardware() {
      return device.getHardware();
    }

    /** True if pixel buffers stay mapped. */
    public boolean persistentMapping() {
      return device.getPersistentMapping();
    }

    /** The longest side of a texture, in texels. */
    public int maxTextureSize() {
      return device.getMaxTextureSize();
    }

    /** Its render threads. */
    public int workers() {
      return device.getWorkers();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Device that && device.equals(that.device);
    }

    @Override
    public int hashCode() {
      return device.hashCode();
    }

    @Override
    public String toString() {
      return index() + ": " + name();
    }
  }
}
