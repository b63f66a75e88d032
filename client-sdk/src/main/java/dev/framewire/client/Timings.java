package dev.framewire.client;

import java.time.Duration;

/**
 * Where a frame's time went on the server. Stages of different frames overlap.
 *
 * @param queue waiting for a turn
 * @param importing reading the model; counted on a call's first frame
 * @param upload decoding images, and moving them, geometry and shaders to the device
 * @param draw drawing
 * @param fenceWait from the readback command until its fence was signalled
 * @param encode encoding
 * @param send waiting for the client to take the bytes
 */
public record Timings(
    Duration queue,
    Duration importing,
    Duration upload,
    Duration draw,
    Duration fenceWait,
    Duration encode,
    Duration send) {
  static Timings of(dev.framewire.v1.Timings proto) {
    return new Timings(
        seconds(proto.getQueue()),
        seconds(proto.getImport()),
        seconds(proto.getUpload()),
        seconds(proto.getDraw()),
        seconds(proto.getFenceWait()),
        seconds(proto.getEncode()),
        seconds(proto.getSend()));
  }

  private static Duration seconds(double seconds) {
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
