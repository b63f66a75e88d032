package dev.framewire.server.engine.stream.state;

import org.jspecify.annotations.Nullable;

/**
 * Where an animation is. Times are in seconds, and {@code now} is on the stream's clock.
 *
 * @param origin the animation's time at {@code since}, or null for the rest pose
 */
record Playback(
    @Nullable Double origin, double since, double speed, boolean loop, double duration) {
  static final Playback STILL = new Playback(null, 0, 0, false, 0);

  @Nullable Double timeAt(double now) {
    if (origin == null || speed == 0) {
      return origin;
    }
    double time = origin + speed * (now - since);
    return loop && duration > 0
        ? time - duration * Math.floor(time / duration)
        : Math.max(0, Math.min(duration, time));
  }

  boolean isMovingAt(double now) {
    Double time = timeAt(now);
    return time != null
        && speed != 0
        && duration > 0
        && (loop || (speed > 0 ? time < duration : time > 0));
  }

  /** Goes on at the same speed from another time, or in another animation. */
  Playback seek(@Nullable Double time, double newDuration, double now) {
    Double start = time == null && speed != 0 ? Double.valueOf(0) : time;
    return new Playback(start, now, speed, loop, newDuration);
  }
}
