package dev.framewire.server.engine.stream.live;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Makes a live video's bit rate follow the link, as a cap on the bytes of an average frame. Each
 * change costs a key frame, so it moves in large steps, with a wide band in which it stays.
 * Thread-safe.
 */
final class BitRate {
  private static final double INITIAL_BITS_PER_SECOND = 6e6;
  private static final long MIN_FRAME_BYTES = 500;
  private static final long MAX_FRAME_BYTES = 1 << 20;
  private static final int SAMPLES = 8;

  // Shares of the frame interval that a frame spends on the link.
  private static final double RAISE_BELOW = 0.3;
  private static final double TARGET = 0.5;
  private static final double LOWER_ABOVE = 0.75;

  private record Sample(long bytes, double share) {}

  private final List<Sample> samples = new ArrayList<>();
  private long frameBytes;

  BitRate(double fps) {
    frameBytes = Math.round(INITIAL_BITS_PER_SECOND / 8 / fps);
  }

  synchronized long frameBytes() {
    return frameBytes;
  }

  /**
   * Takes a frame that the client has acknowledged.
   *
   * @param cap the {@link #frameBytes} that it was encoded with
   * @param share its service time on the link, divided by the frame interval
   */
  synchronized void record(long cap, long bytes, double share) {
    if (cap != frameBytes) {
      return;
    }
    samples.add(new Sample(bytes, share));
    boolean urgent = samples.size() >= 3 && samples.stream().allMatch(sample -> sample.share() > 2);
    if (samples.size() >= SAMPLES || urgent) {
      // Medians, so that neither a key frame nor one late acknowledgement decides.
      adapt(median(Sample::bytes), median(Sample::share));
      samples.clear();
    }
  }

  private void adapt(double bytes, double share) {
    if (share > LOWER_ABOVE) {
      double fits = Math.min(bytes, (double) frameBytes) * TARGET / share;
      frameBytes = Math.max(MIN_FRAME_BYTES, Math.round(fits));
    } else if (share < RAISE_BELOW && bytes > 0.5 * frameBytes) {
      frameBytes = Math.min(MAX_FRAME_BYTES, 2 * frameBytes);
    }
  }

  private double median(ToDoubleFunction<Sample> part) {
    return samples.stream().mapToDouble(part).sorted().toArray()[(samples.size() - 1) / 2];
  }
}
