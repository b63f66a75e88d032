package dev.framewire.client;

/** What a fitted camera frames. */
public enum Fit {
  /** Leaves out stray points, specks and empty triangles far from the rest, with a warning. */
  SUBJECT,
  /** Everything. */
  ALL
}
