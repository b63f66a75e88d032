package dev.framewire.server.engine.schedule;

/** A part of a frame's way. The protocol's {@code Timings} explains each. */
public enum Stage {
  QUEUE,
  IMPORT,
  UPLOAD,
  DRAW,
  FENCE_WAIT,
  ENCODE,
  SEND
}
