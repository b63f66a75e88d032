package dev.framewire.server.scene;

import java.util.List;

/**
 * Keyframes for some nodes.
 *
 * @param duration in seconds
 */
public record Animation(String name, double duration, List<Track> tracks) {

  /** What a track changes. All but weights need a node with a {@link Transform.Trs}. */
  public enum Property {
    TRANSLATION,
    ROTATION,
    SCALE,
    WEIGHTS
  }

  /** How a track moves between keys. */
  public enum Interpolation {
    STEP,
    LINEAR,
    CUBIC_SPLINE
  }

  /**
   * One property of one node.
   *
   * @param times in seconds: at least one, and never falling
   * @param values as in glTF; a cubic spline has an in-tangent, a value and an out-tangent a key
   */
  public record Track(
      int node, Property property, Interpolation interpolation, float[] times, float[] values) {}
}
