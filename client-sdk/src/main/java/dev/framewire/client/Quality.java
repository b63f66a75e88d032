package dev.framewire.client;

/** The effort that goes into a picture. */
public enum Quality {
  /** For motion. */
  DRAFT,
  /** As good as the real-time renderers. */
  STANDARD,
  /** Many samples, with the environment's soft shadows and occlusion. */
  BEST
}
