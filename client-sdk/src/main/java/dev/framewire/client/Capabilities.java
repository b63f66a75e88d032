package dev.framewire.client;

import dev.framewire.v1.GetCapabilitiesResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a server can do.
 *
 * @param version the server's release
 * @param devices the devices that it draws on
 * @param modelFormats as in {@link SceneInfo#format}
 * @param gltfExtensions the glTF extensions that it knows
 * @param textureFormats the texture formats that every device takes on a render stream
 * @param allowShaders true if a render stream may run the client's own shaders
 * @param limits every limit by the name of its flag, such as {@code max-triangles}; sizes are in
 *     bytes and times in seconds
 */
public record Capabilities(
    String version,
    List<Device> devices,
    List<String> modelFormats,
    List<String> gltfExtensions,
    List<String> textureFormats,
    boolean allowShaders,
    Map<String, Long> limits) {

  /**
   * A GPU, or a rasteriser on the CPU.
   *
   * @param index the place in EGL's list, which is not CUDA's
   * @param uuid empty if the driver gives none
   * @param glApi {@code gl} or {@code es}
   * @param persistentMapping true if pixel buffers stay mapped
   * @param maxTextureSize the longest side of a texture, in texels
   */
  public record Device(
      int index,
      String uuid,
      String name,
      String driver,
      String glApi,
      boolean hardware,
      boolean persistentMapping,
      int maxTextureSize,
      int workers) {}

  static Capabilities of(GetCapabilitiesResponse response) {
    var devices = new ArrayList<Device>();
    for (var device : response.getDevicesList()) {
      devices.add(
          new Device(
              device.getIndex(),
              device.getUuid(),
              device.getName(),
              device.getDriver(),
              device.getGlApi(),
              device.getHardware(),
              device.getPersistentMapping(),
              device.getMaxTextureSize(),
              device.getWorkers()));
    }
    return new Capabilities(
        response.getVersion(),
        List.copyOf(devices),
        List.copyOf(response.getModelFormatsList()),
        List.copyOf(response.getGltfExtensionsList()),
        List.copyOf(response.getTextureFormatsList()),
        response.getAllowShaders(),
        Collections.unmodifiableMap(new TreeMap<>(response.getLimitsMap())));
  }
}
