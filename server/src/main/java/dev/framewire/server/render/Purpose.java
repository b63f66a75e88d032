package dev.framewire.server.render;

/** What a pass wants of the surfaces that it draws. */
enum Purpose {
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

  static Purpose of(dev.framewire.server.base.Channel channel) {
    return switch (channel) {
      case COLOR -> COLOR;
      case DEPTH -> DEPTH;
      case NORMAL -> NORMAL;
      case ID -> ID;
    };
  }
}
