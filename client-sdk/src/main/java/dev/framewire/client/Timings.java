package dev.framewire.client;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Where a frame's time went on the server. Stages of different frames overlap. Immutable. */
public final class Timings {
  private final dev.framewire.v1.Timings seconds;

  Timings(dev.framewire.v1.Timings seconds) {
    this.seconds = seconds;
  }

  /** Waiting for a scheduling slot. */
  public Duration queue() {
    return duration(seconds.getQueue());
  }

  /** Reading the model; counted on a call's first frame. */
  public Duration importing() {
    return duration(seconds.getImport());
  }

  /** Decoding images, and moving them, geometry and shaders to the device. */
  public Duration upload() {
    return duration(seconds.getUpload());
  }

  /** Planning the frame, and giving the device its commands. */
  public Duration draw() {
    return duration(seconds.getDraw());
  }

  /** From the readback command until its fence was signalled. */
  public Duration fenceWait() {
    return duration(seconds.getFenceWait());
  }

  /** Compressing the pixels. */
  public Duration encode() {
    return duration(seconds.getEncode());
  }

  /** Waiting for the client to take the bytes. */
  public Duration send() {
    return duration(seconds.getSend());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Timings that && seconds.equals(that.seconds);
  }

  @Override
  public int hashCode() {
    return seconds.hashCode();
  }

  @Override
  public String toString() {
    return seconds.toString().strip().replace('\n', ' ');
  }

  private static Duration duration(double seconds) {
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
