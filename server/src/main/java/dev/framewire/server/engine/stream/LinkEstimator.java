package dev.framewire.server.engine.stream;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongConsumer;

/**
 * What acknowledgements tell of the way to a client. A frame's <i>service time</i> is what its
 * bytes and its decoding add to the bare round trip. Times are in nanoseconds. Thread-safe.
 */
final class LinkEstimator {
  private static final int MAX_IN_FLIGHT = 16;

  /** A guess for the start: 8 Mbit/s. */
  private static final double FIRST_BYTES_PER_NANO = 1e-3;

  private record Flight(long left, long bytes, LongConsumer served) {}

  private final Deque<Flight> flights = new ArrayDeque<>();
  private final long opened;
  private long roundTrip = Long.MAX_VALUE;
  private long posted;
  private long acknowledged;
  private long lastAcknowledgement;
  private double recentBytes = 1;
  private double recentNanos = 1 / FIRST_BYTES_PER_NANO;

  /** {@code now} is when the stream says that it is ready. */
  LinkEstimator(long now) {
    opened = now;
    lastAcknowledgement = now;
  }

  /** True if another frame may start, at this interval, without queueing behind the others. */
  synchronized boolean hasRoom(long interval) {
    long onTheWire = roundTrip == Long.MAX_VALUE ? 0 : roundTrip / interval;
    return posted - acknowledged < Math.min(MAX_IN_FLIGHT, 2 + onTheWire);
  }

  /** Counts a frame that will leave. */
  synchronized void post() {
    posted++;
  }

  /** Notes that a frame leaves. {@code served} gets its service time, in this monitor. */
  synchronized void leave(long now, long bytes, LongConsumer served) {
    flights.add(new Flight(now, bytes, served));
  }

  /** Takes the client's count of frames. One that is too high counts as all that have left. */
  synchronized void acknowledge(long now, long frames) {
    if (frames == 0 && acknowledged == 0) {
      roundTrip = Math.min(roundTrip, now - opened);
    }
    long count = frames < 0 ? flights.size() : Math.min(flights.size(), frames - acknowledged);
    if (count <= 0) {
      return;
    }
    roundTrip =
        Math.min(
            roundTrip, now - flights.stream().skip(count - 1).findFirst().orElseThrow().left());
    // A frame that waited behind another is served from when that one was done.
    long busy = Math.min(now - flights.getFirst().left() - roundTrip, now - lastAcknowledgement);
    for (int i = 0; i < count; i++) {
      Flight flight = flights.remove();
      recentBytes = 0.8 * recentBytes + flight.bytes();
      recentNanos = 0.8 * recentNanos + (double) busy / count;
      flight.served().accept(busy / count);
    }
    acknowledged += count;
    lastAcknowledgement = now;
  }

  /** About how many bytes the client takes in this time. */
  synchronized long bytesIn(long nanos) {
    return (long) (nanos * recentBytes / Math.max(1, recentNanos));
  }
}
