package dev.framewire.client;

/** A point in the scene's units, with +Y up. */
public record Vector3(double x, double y, double z) {
  static Vector3 of(dev.framewire.v1.Vector3 proto) {
    return new Vector3(proto.getX(), proto.getY(), proto.getZ());
  }

  dev.framewire.v1.Vector3 toProto() {
    return dev.framewire.v1.Vector3.newBuilder().setX(x).setY(y).setZ(z).build();
  }
}
