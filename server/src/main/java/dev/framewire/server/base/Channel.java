package dev.framewire.server.base;

/** What a frame's four-byte pixels hold. The protocol's {@code Channel} gives each layout. */
public enum Channel {
  COLOR,
  DEPTH,
  NORMAL,
  ID
}
