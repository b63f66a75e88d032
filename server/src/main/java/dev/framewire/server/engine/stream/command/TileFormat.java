package dev.framewire.server.engine.stream.command;

/**
 * How a changed rectangle of a live frame is sent. The protocol's {@code TileFormat} explains each.
 */
public enum TileFormat {
  JPEG,
  WEBP,
  DEFLATE,
  RAW,
  H264;

  /** The format of the pictures that are not sent as video. */
  public TileFormat still() {
    return this == H264 ? JPEG : this;
  }

  public boolean isLossy() {
    return this == JPEG || this == WEBP;
  }
}
