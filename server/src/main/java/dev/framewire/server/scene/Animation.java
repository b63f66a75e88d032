package dev.framewire.server.scene;

import java.util.List;

/**
 * Keyframes for some nodes, materials, lights and cameras.
 *
 * @param duration in seconds
 * @param pointers to be applied in this order
 */
public record Animation(
    String name, double duration, List<Track> tracks, List<PointerTrack> pointers) {
  /** An animation of transforms and morph weights alone. */
  public Animation(String name, double duration, List<Track> tracks) {
    this(name, duration, tracks, List.of());
  }

  /** Any other animated value. The keys are as in a {@link Track}, and none is a quaternion. */
  public record PointerTrack(
      Pointer pointer, Interpolation interpolation, float[] times, float[] values) {}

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
