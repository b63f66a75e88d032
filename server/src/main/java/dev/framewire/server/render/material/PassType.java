package dev.framewire.server.render.material;

import dev.framewire.server.base.Channel;

/** What a pass wants of the surfaces that it draws. */
public enum PassType {
  COLOR,
  NORMAL,
  /** The depth, id and object channels together. */
  LABELS,
  /** Normals, depth and parts, among which creases and outlines are found. */
  EDGES,
  /** Normals, roughness and depth, from which the environment's shadows are found. */
  GUIDE,
  /** Only the depth buffer, for a shadow map. */
  SHADOW,
  /** The lowest and highest surface over each point of the ground. */
  HEIGHTS;

  public static PassType of(Channel channel) {
    return switch (channel) {
      case COLOR -> COLOR;

      case NORMAL -> NORMAL;
      case DEPTH, ID, OBJECT -> LABELS;
    };
  }
}
