package dev.framewire.server.scene;

/**
 * A light of KHR_lights_punctual, in its units. It shines down its node's -Z axis.
 *
 * @param range infinite if the file gives none
 */
public record Light(
    Type type,
    float[] color,
    float intensity,
    float range,
    float innerConeAngle,
    float outerConeAngle) {

  /** The shape of the light. */
  public enum Type {
    DIRECTIONAL,
    POINT,
    SPOT
  }
}
