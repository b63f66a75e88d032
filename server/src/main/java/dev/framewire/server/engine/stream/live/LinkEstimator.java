package dev.framewire.server.engine.stream.live;

import dev.framewire.server.base.Ticker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongConsumer;

/**
 * Estimates the round trip and the throughput of the link to a client, from its acknowledgements. A
 * frame's <i>service time</i> is what its bytes and its decoding add to the bare round trip. Times
 * are in nanoseconds. Thread-safe.
 */
final class LinkEstimator {
  private static final int MAX_IN_FLIGHT = 16;

  /** A guess for the start: 8 Mbit/s. */
  private static final double INITIAL_BYTES_PER_NANO = 1e-3;

  private record SentFrame(long sentAt, long bytes, LongConsumer onServed) {}

  private final Deque<SentFrame> inFlight = new ArrayDeque<>();
  private final Ticker ticker;
  private final long opened;
  private long roundTrip = Long.MAX_VALUE;
  private long reserved;
  private long acknowledged;
  private long lastAcknowledgement;
  private double recentBytes = 1;
  private double recentNanos = 1 / INITIAL_BYTES_PER_NANO;

  /** The client has just been told that the stream is ready, and will acknowledge 0 frames. */
  LinkEstimator(Ticker ticker) {
    this.ticker = ticker;
    opened = ticker.nanos();
    lastAcknowledgement = opened;
  }

  /** True if another frame may start, at this interval, without queueing behind the others. */
  synchronized boolean hasRoom(long interval) {
    long onTheWire = roundTrip == Long.MAX_VALUE ? 0 : roundTrip / interval;
    return reserved - acknowledged < Math.min(MAX_IN_FLIGHT, 2 + onTheWire);
  }

  /** Counts a frame that will be sent. */
  synchronized void reserve() {
    reserved++;
  }

  /** Notes that a frame is sent. {@code onServed} gets its service time, under this lock. */
  synchronized void onSend(long bytes, LongConsumer onServed) {
    inFlight.add(new SentFrame(ticker.nanos(), bytes, onServed));
  }

  /** Takes the client's count of frames. One that is too high counts as all that were sent. */
  synchronized void acknowledge(long frames) {
    long now = ticker.nanos();
    if (frames == 0 && acknowledged == 0) {
      roundTrip = Math.min(roundTrip, now - opened);
    }
    long count = frames < 0 ? inFlight.size() : Math.min(inFlight.size(), frames - acknowledged);
    if (count <= 0) {
      return;
    }
    roundTrip =
        Math.min(
            roundTrip, now - inFlight.stream().skip(count - 1).findFirst().orElseThrow().sentAt());
    // A frame that waited behind another is served from when that one was done.
    long busy = Math.min(now - inFlight.getFirst().sentAt() - roundTrip, now - lastAcknowledgement);
    for (int i = 0; i < count; i++) {
      SentFrame frame = inFlight.remove();
      recentBytes = 0.8 * recentBytes + frame.bytes();
      recentNanos = 0.8 * recentNanos + (double) busy / count;
      frame.onServed().accept(busy / count);
    }
    acknowledged += count;
    lastAcknowledgement = now;
  }

  /** About how many bytes the client takes in this time. */
  synchronized long bytesIn(long nanos) {
    return (long) (nanos * recentBytes / Math.max(1, recentNanos));
  }
}
