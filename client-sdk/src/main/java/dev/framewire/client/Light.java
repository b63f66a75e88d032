package dev.framewire.client;

import com.google.protobuf.TextFormat;
import dev.framewire.internal.Colors;
import dev.framewire.v1.LightType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A light in world space, with the units of glTF's KHR_lights_punctual. Immutable. */
public final class Light {
  private final dev.framewire.v1.Light proto;

  private Light(dev.framewire.v1.Light.Builder proto) {
    this.proto = proto.build();
  }

  /** A light like the sun, which shines along a direction. */
  public static Light directional(double x, double y, double z) {
    return new Light(ofType(LightType.LIGHT_TYPE_DIRECTIONAL).addAllDirection(List.of(x, y, z)));
  }

  /** A light that shines every way from a point. */
  public static Light point(double x, double y, double z) {
    return new Light(ofType(LightType.LIGHT_TYPE_POINT).addAllPosition(List.of(x, y, z)));
  }

  /** A cone of light. */
  public static Light spot(Vector3 position, Vector3 direction) {
    return new Light(
        ofType(LightType.LIGHT_TYPE_SPOT)
            .addAllPosition(List.of(position.x(), position.y(), position.z()))
            .addAllDirection(List.of(direction.x(), direction.y(), direction.z())));
  }

  /** Names the light, so that a {@link RenderStream} can replace or remove it. */
  public Light withName(String name) {
    return new Light(proto.toBuilder().setName(name));
  }

  /** Sets the colour, as sRGB {@code 0xRRGGBB}. The default is white. */
  public Light withColor(int rgb) {
    return new Light(proto.toBuilder().clearColor().addAllColor(Colors.linear(rgb)));
  }

  /** Sets the colour in linear light. */
  public Light withColor(double red, double green, double blue) {
    return new Light(proto.toBuilder().clearColor().addAllColor(List.of(red, green, blue)));
  }

  /** In lux for a directional light, and else in candela. The default is 1. */
  public Light withIntensity(double intensity) {
    return new Light(proto.toBuilder().setIntensity(intensity));
  }

  /** Sets the distance at which a point or spot light has faded out. The default is no limit. */
  public Light withRange(double distance) {
    return new Light(proto.toBuilder().setRange(distance));
  }

  /**
   * Sets where a spot light starts and ends fading, in radians from its axis. The defaults are 0
   * and pi / 4.
   */
  public Light withCone(double innerAngle, double outerAngle) {
    return new Light(proto.toBuilder().setInnerConeAngle(innerAngle).setOuterConeAngle(outerAngle));
  }

  /** Makes a directional or spot light cast soft shadows. */
  public Light withShadow(boolean shadow) {
    return new Light(proto.toBuilder().setShadow(shadow));
  }

  dev.framewire.v1.Light toProto() {
    return proto;
  }

  private static dev.framewire.v1.Light.Builder ofType(LightType type) {
    return dev.framewire.v1.Light.newBuilder().setType(type);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Light that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "Light{" + TextFormat.shortDebugString(proto) + "}";
  }
}
