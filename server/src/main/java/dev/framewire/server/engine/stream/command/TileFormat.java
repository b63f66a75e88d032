package dev.framewire.server.engine.stream.command;

/**
 * How a changed rectangle of a live frame is sent. The protocol's {@code TileFormat} explains each.
 */
public enum TileFormat {
  JPEG,
  WEBP,
  DEFLATE,
  RAW;

  public boolean isLossy() {
    return this == JPEG || this == WEBP;
  }
}
