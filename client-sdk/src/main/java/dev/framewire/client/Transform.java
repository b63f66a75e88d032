package dev.framewire.client;

import com.google.protobuf.TextFormat;
import dev.framewire.internal.ViewOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object's place in its scene: a scale, then a rotation, then a translation, as in glTF; or a
 * matrix. It applies after the model has been turned to +Y up. Immutable.
 */
public final class Transform {
  /** Leaves the model where it is. */
  public static final Transform IDENTITY = new Transform(dev.framewire.v1.Transform.newBuilder());

  private final dev.framewire.v1.Transform proto;

  private Transform(dev.framewire.v1.Transform.Builder proto) {
    this.proto = proto.build();
  }

  /** Moves the model's origin to a point. */
  public static Transform at(double x, double y, double z) {
    return IDENTITY.withTranslation(x, y, z);
  }

  /** A matrix of 16 numbers, row by row, whose last row is 0 0 0 1. It takes no other part. */
  public static Transform ofMatrix(double... rows) {
    return new Transform(
        dev.framewire.v1.Transform.newBuilder().addAllMatrix(Numbers.matrix("matrix", rows)));
  }

  /** Sets the translation. */
  public Transform withTranslation(double x, double y, double z) {
    return new Transform(proto.toBuilder().clearTranslation().addAllTranslation(List.of(x, y, z)));
  }

  /** Sets the rotation as a unit quaternion. */
  public Transform withRotation(double x, double y, double z, double w) {
    return new Transform(proto.toBuilder().clearRotation().addAllRotation(List.of(x, y, z, w)));
  }

  /** Sets the rotation as an angle about an axis of any length, by the right-hand rule. */
  public Transform withRotation(Vector3 axis, double degrees) {
    double length = Math.hypot(axis.x(), Math.hypot(axis.y(), axis.z()));
    if (length == 0) {
      throw ViewOptions.invalid("axis", "0,0,0", "a direction");
    }
    double half = Math.toRadians(degrees) / 2;
    double factor = Math.sin(half) / length;
    return withRotation(axis.x() * factor, axis.y() * factor, axis.z() * factor, Math.cos(half));
  }

  /** Sets one scale for all axes. */
  public Transform withScale(double factor) {
    return withScale(factor, factor, factor);
  }

  /** Sets a scale for each axis. */
  public Transform withScale(double x, double y, double z) {
    return new Transform(proto.toBuilder().clearScale().addAllScale(List.of(x, y, z)));
  }

  dev.framewire.v1.Transform toProto() {
    return proto;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Transform that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "Transform{" + TextFormat.shortDebugString(proto) + "}";
  }
}
