package dev.framewire.server.wire;

import dev.framewire.internal.Version;
import dev.framewire.server.base.Limit;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.device.Device;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.importer.Importer;
import dev.framewire.v1.GetCapabilitiesResponse;
import java.util.List;
import java.util.Locale;

/** Describes the server to its clients. */
final class Capabilities {
  private Capabilities() {}

  static GetCapabilitiesResponse of(Engine engine, Call call) {
    List<Device> devices = engine.devices().all(call.cancellation());
    GetCapabilitiesResponse.Builder reply =
        GetCapabilitiesResponse.newBuilder()
            .setVersion(Version.get())
            .addAllModelFormats(Importer.formats())
            .addAllGltfExtensions(Importer.gltfExtensions())
            .putAllVideoEncoders(engine.video().support().encoders())
            .setAllowShaders(engine.options().allowShaders());
    devices.forEach(device -> reply.addDevices(describe(device)));
    for (TextureFormat format : TextureFormat.values()) {
      if (isInProtocol(format)
          && devices.stream().allMatch(device -> format.isSupported(device.features()))) {
        reply.addTextureFormats(format.name());
      }
    }
    for (Limit limit : Limit.values()) {
      reply.putLimits(limit.flag(), engine.limits().get(limit));
    }
    return reply.build();
  }

  /** The renderer has further formats of its own. */
  private static boolean isInProtocol(TextureFormat format) {
    return dev.framewire.v1.TextureFormat.getDescriptor()
            .findValueByName("TEXTURE_FORMAT_" + format.name())
        != null;
  }

  private static dev.framewire.v1.Device describe(Device device) {
    Features features = device.features();
    return dev.framewire.v1.Device.newBuilder()
        .setIndex(device.egl().index())
        .setUuid(device.egl().uuid())
        .setName(features.renderer())
        .setDriver(features.driver())
        .setGlApi(features.api().name().toLowerCase(Locale.ROOT))
        .setHardware(features.hardware())
        .setPersistentMapping(features.persistentMapping())
        .setMaxTextureSize(features.maxTextureSize())
        .setWorkers(device.workers().size())
        .build();
  }
}
