package dev.framewire.server.gl;

import java.util.regex.Pattern;

/**
 * The one table of driver faults that cannot be detected safely at run time. A row matches by
 * {@code GL_RENDERER} and {@code GL_VERSION}. Early fences need no row, as every transfer checks.
 */
enum Quirk {
  /** Mesa falls back to the CPU on a GPU that it has no driver for, and EGL still lists a GPU. */
  RUNS_ON_CPU("llvmpipe|softpipe|SwiftShader", ""),

  /**
   * zink may move a copy ahead of a read into its source buffer, if a flush comes between them. A
   * copy before the flush makes it keep the order. Mesa 22.3 has the fault and 25.0 does not.
   */
  COPY_OVERTAKES_READ("^zink", "Mesa 2[0-4]\\."),

  /**
   * On zink over lavapipe, writing BC1 or BC4 from a buffer kills the process if a row has an odd
   * number of these 8-byte blocks: lavapipe's generated code reads each row with an aligned 16-byte
   * load. Mesa 25.0 has the fault and 22.3 does not. Versions that were not tried count as faulty.
   */
  SMALL_BLOCK_UPLOAD_CRASH("^zink.*llvmpipe", "Mesa (?!22\\.)"),

  /**
   * Before llvmpipe maps or binds a resource, it reads every other context's list of the resources
   * in use, with no lock. If that context is drawing, it may follow a freed list and crash. Mesa
   * 22.3 has the fault; later sources take a lock, and 23 counts as faulty since it was not tried.
   */
  CONTEXTS_RACE("^llvmpipe", "Mesa 2[23]\\.");

  private final Pattern renderer;
  private final Pattern version;

  Quirk(String renderer, String version) {
    this.renderer = Pattern.compile(renderer);
    this.version = Pattern.compile(version);
  }

  boolean affects(String glRenderer, String glVersion) {
    return renderer.matcher(glRenderer).find() && version.matcher(glVersion).find();
  }
}
