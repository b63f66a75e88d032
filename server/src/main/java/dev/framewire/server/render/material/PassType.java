package dev.framewire.server.render.material;

/** What a pass wants of the surfaces that it draws. */
public enum PassType {
  COLOR,
  DEPTH,
  NORMAL,
  ID,
  /** Normals, roughness and depth, from which the environment's shadows are found. */
  GUIDE,
  /** Only the depth buffer, for a shadow map. */
  SHADOW,
  /** The lowest and highest surface over each point of the ground. */
  HEIGHTS;

  public static PassType of(dev.framewire.server.base.Channel channel) {
    return switch (channel) {
      case COLOR -> COLOR;
      case DEPTH -> DEPTH;
      case NORMAL -> NORMAL;
      case ID, OBJECT -> ID;
    };
  }
}
