package dev.framewire.client;

/** The axis of the model that points up in the picture. */
public enum UpAxis {
  X,
  Y,
  Z,
  NEGATIVE_X,
  NEGATIVE_Y,
  NEGATIVE_Z;

  dev.framewire.v1.UpAxis toProto() {
    return dev.framewire.v1.UpAxis.valueOf("UP_AXIS_" + name());
  }
}
