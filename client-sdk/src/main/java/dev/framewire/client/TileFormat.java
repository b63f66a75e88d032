package dev.framewire.client;

/** How the changed parts of a stream's frames travel. Depth, normals and ids are never lossy. */
public enum TileFormat {
  /** Lossy, and the quickest to decode. A view with no background gets a white one. */
  JPEG,
  /** Lossy, with alpha. */
  WEBP,
  /** Compressed without loss. */
  DEFLATE,
  /** Not compressed. */
  RAW,
  /**
   * For the newest frames. Moving pictures come as {@linkplain StreamFrame#packet packets} for your
   * own decoder, and pictures at rest as with JPEG. The server needs FFmpeg.
   */
  H264
}
