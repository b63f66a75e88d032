package dev.framewire.server.base;

/** What a frame's four-byte pixels hold. The protocol's {@code Channel} gives each layout. */
public enum Channel {
  COLOR,
  DEPTH,
  NORMAL,
  ID,
  OBJECT;

  /** True if a pixel is an index + 1. */
  public boolean isIndex() {
    return this == ID || this == OBJECT;
  }
}
