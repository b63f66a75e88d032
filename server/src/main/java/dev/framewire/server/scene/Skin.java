package dev.framewire.server.scene;

/**
 * The joints of a skinned mesh.
 *
 * @param joints node indices
 * @param inverseBindMatrices sixteen floats a joint, in column-major order
 */
public record Skin(int[] joints, float[] inverseBindMatrices) {}
