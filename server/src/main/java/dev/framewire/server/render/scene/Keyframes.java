package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Animation;
import org.joml.Quaterniond;

/** Samples animation tracks, as appendix C of glTF 2.0 says. */
final class Keyframes {
  private Keyframes() {}

  /** The track's value at a time, which is held at the track's ends. */
  static double[] sample(Animation.Track track, double time) {
    float[] times = track.times();
    int key = lastKeyBy(times, time);
    if (key == times.length - 1
        || time <= times[key]
        || track.interpolation() == Animation.Interpolation.STEP) {
      return value(track, key, 0);
    }
    double span = times[key + 1] - times[key];
    double t = (time - times[key]) / span;
    double[] from = value(track, key, 0);
    double[] to = value(track, key + 1, 0);
    if (track.interpolation() == Animation.Interpolation.CUBIC_SPLINE) {
      double[] leaving = value(track, key, 1);
      double[] arriving = value(track, key + 1, -1);
      for (int i = 0; i < from.length; i++) {
        from[i] +=
            (to[i] - from[i]) * t * t * (3 - 2 * t)
                + span * t * (1 - t) * (leaving[i] * (1 - t) - arriving[i] * t);
      }
    } else if (track.property() == Animation.Property.ROTATION) {
      Quaterniond turn = rotation(from).slerp(rotation(to), t);
      return new double[] {turn.x, turn.y, turn.z, turn.w};
    } else {
      for (int i = 0; i < from.length; i++) {
        from[i] += (to[i] - from[i]) * t;
      }
    }
    return from;
  }

  /** A unit quaternion from four numbers, or no rotation if they are all zero. */
  static Quaterniond rotation(double[] xyzw) {
    var turn = new Quaterniond(xyzw[0], xyzw[1], xyzw[2], xyzw[3]);
    return turn.lengthSquared() > 0 ? turn.normalize() : turn.identity();
  }

  private static int lastKeyBy(float[] times, double time) {
    int low = 0;
    int high = times.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      // A time that was written as a key's must land on that key, though floats round it.
      if (times[middle] <= (float) time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** A key's value, or with {@code tangent} -1 or 1 the spline's tangent before or after it. */
  private static double[] value(Animation.Track track, int key, int tangent) {
    boolean spline = track.interpolation() == Animation.Interpolation.CUBIC_SPLINE;
    int size = track.values().length / track.times().length / (spline ? 3 : 1);
    int start = size * (spline ? 3 * key + 1 + tangent : key);
    double[] value = new double[size];
    for (int i = 0; i < size; i++) {
      value[i] = track.values()[start + i];
    }
    return value;
  }
}
