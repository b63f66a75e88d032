package dev.framewire.client;

/** The curve from light to the picture's colours. */
public enum ToneMapping {
  /** Khronos PBR Neutral, which keeps a product's colours. */
  NEUTRAL,
  /** Stephen Hill's fit of ACES, with its input divided by 0.6. */
  ACES,
  /** Clamps. */
  NONE
}
