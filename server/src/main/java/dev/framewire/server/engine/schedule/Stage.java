package dev.framewire.server.engine.schedule;

/** A stage of the frame pipeline. The protocol's {@code Timings} explains each. */
public enum Stage {
  QUEUE,
  IMPORT,
  UPLOAD,
  DRAW,
  FENCE_WAIT,
  ENCODE,
  SEND
}
