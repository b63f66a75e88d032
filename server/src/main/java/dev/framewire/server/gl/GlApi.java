package dev.framewire.server.gl;

/** Which OpenGL a context speaks. */
public enum GlApi {
  /** Desktop OpenGL if the device has it, else ES. A context itself is never this. */
  AUTO,
  /** OpenGL 4.3 or later, in the core profile. */
  GL,
  /** OpenGL ES 3.1 or later. */
  ES
}
