package dev.framewire.client;

/** Which frames a {@link RenderStream} sends. */
public enum Delivery {
  /**
   * For interaction. The server draws whenever the picture has changed and the client has room, and
   * skips the states between. In motion, quality and size adapt; at rest the picture is refined.
   */
  NEWEST_ONLY,
  /** For capture. Each {@link RenderStream#draw} gives one frame at the view's size and quality. */
  EVERY_FRAME
}
