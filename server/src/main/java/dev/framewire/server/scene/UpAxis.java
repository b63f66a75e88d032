package dev.framewire.server.scene;

/** The axis of a model that points up in the picture. */
public enum UpAxis {
  X,
  Y,
  Z,
  NEGATIVE_X,
  NEGATIVE_Y,
  NEGATIVE_Z
}
