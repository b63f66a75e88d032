package dev.framewire.client;

/** What a pixel holds. A raw pixel is four bytes in every channel. */
public enum Channel {
  /** R, G, B, A: sRGB with straight alpha. */
  COLOR,
  /** A float: the distance along the view direction, or 0 where there is no surface. */
  DEPTH,
  /** R, G, B: the world-space normal * 0.5 + 0.5. A is 255 on a surface and 0 elsewhere. */
  NORMAL,
  /** An integer: the node's index + 1, or 0 where there is no surface. */
  ID,
  /** An integer: the object's index + 1, or 0 where there is no surface. */
  OBJECT;

  static Channel of(dev.framewire.v1.Channel proto) {
    return switch (proto) {
      case CHANNEL_DEPTH -> DEPTH;
      case CHANNEL_NORMAL -> NORMAL;
      case CHANNEL_ID -> ID;
      case CHANNEL_OBJECT -> OBJECT;
      default -> COLOR;
    };
  }
}
