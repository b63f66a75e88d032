package dev.framewire.client;

import com.google.protobuf.TextFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Where a scene is seen from. It is immutable.
 *
 * <p>The eye is at target + radius * (sin phi sin theta, cos phi, sin phi cos theta), in degrees,
 * with +Y up. Whichever of radius and target is not set is chosen so that the model fills the
 * picture.
 */
public final class Camera {
  private static final double THETA = 30;
  private static final double PHI = 70;
  private static final double FOV = 30;

  private final dev.framewire.v1.Camera proto;

  Camera(dev.framewire.v1.Camera proto) {
    this.proto = proto;
  }

  /** Looks at the whole model from a direction: theta around +Y from +Z, and phi down from +Y. */
  public static Camera orbit(double theta, double phi) {
    return new Camera(dev.framewire.v1.Camera.newBuilder().setTheta(theta).setPhi(phi).build());
  }

  /** As {@link #orbit(double, double)}, from a distance in the scene's units. */
  public static Camera orbit(double theta, double phi, double radius) {
    return orbit(theta, phi).withRadius(radius);
  }

  /**
   * Looks from {@code front}, {@code back}, {@code left}, {@code right}, {@code top}, {@code
   * bottom} or {@code iso}.
   *
   * @throws IllegalArgumentException for any other name
   */
  public static Camera view(String name) {
    return View.thumbnail(1).withOption("view", name).camera();
  }

  /** One of the model's own cameras, by name or index. It overrides every other setting. */
  public static Camera ofModel(String name) {
    return new Camera(dev.framewire.v1.Camera.newBuilder().setName(name).build());
  }

  /**
   * A camera at a known place, as a calibration or {@link Frame#pose} gives it.
   *
   * @param cameraToWorld 16 numbers, row by row: a rotation and a translation, with OpenCV's axes
   *     (x right, y down, z forward)
   */
  public static Camera ofPose(double... cameraToWorld) {
    return new Camera(
        dev.framewire.v1.Camera.newBuilder()
            .addAllPose(Numbers.matrix("pose", cameraToWorld))
            .build());
  }

  /** Sets the projection of a perspective camera, in place of the field of view. */
  public Camera withIntrinsics(Intrinsics pinhole) {
    return new Camera(
        proto.toBuilder()
            .clearIntrinsics()
            .addAllIntrinsics(List.of(pinhole.fx(), pinhole.fy(), pinhole.cx(), pinhole.cy()))
            .build());
  }

  /** Sets what a fitted camera frames. The default is {@link Fit#SUBJECT}. */
  public Camera withFit(Fit fit) {
    return new Camera(proto.toBuilder().setFit(dev.framewire.v1.Fit.valueOf("FIT_" + fit)).build());
  }

  /** Fits the model so that radius and target are the same at every time of its animation. */
  public Camera withSteadyAnimation(boolean steady) {
    return new Camera(proto.toBuilder().setSteadyAnimation(steady).build());
  }

  /** Sets the distance from the target. */
  public Camera withRadius(double radius) {
    return new Camera(proto.toBuilder().setRadius(radius).build());
  }

  /** Sets the point to look at. */
  public Camera withTarget(double x, double y, double z) {
    return new Camera(proto.toBuilder().setTarget(new Vector3(x, y, z).toProto()).build());
  }

  /** Sets the vertical field of view in degrees. The default is 30. */
  public Camera withFov(double degrees) {
    return new Camera(proto.toBuilder().clearIntrinsics().setFov(degrees).build());
  }

  /** Uses an orthographic projection, 2 * radius * tan(fov / 2) high. */
  public Camera withOrthographic(boolean orthographic) {
    return new Camera(proto.toBuilder().setOrthographic(orthographic).build());
  }

  /** Fits the model so that radius and target are the same for every theta. */
  public Camera withSteady(boolean steady) {
    return new Camera(proto.toBuilder().setSteady(steady).build());
  }

  /** Degrees around +Y, from +Z toward +X. */
  public double theta() {
    return proto.hasTheta() ? proto.getTheta() : THETA;
  }

  /** Degrees down from +Y. */
  public double phi() {
    return proto.hasPhi() ? proto.getPhi() : PHI;
  }

  /** The distance from the target, unless it is left to be fitted. */
  public OptionalDouble radius() {
    return proto.hasRadius() ? OptionalDouble.of(proto.getRadius()) : OptionalDouble.empty();
  }

  /** The point looked at, unless it is left to be fitted. */
  public Optional<Vector3> target() {
    return proto.hasTarget() ? Optional.of(Vector3.of(proto.getTarget())) : Optional.empty();
  }

  /** The vertical field of view in degrees. */
  public double fov() {
    return proto.hasFov() ? proto.getFov() : FOV;
  }

  /** The matrix of {@link #ofPose}, if the camera has one. */
  public Optional<double[]> pose() {
    return proto.getPoseCount() == 0
        ? Optional.empty()
        : Optional.of(Numbers.array(proto.getPoseList()));
  }

  /** Those of {@link #withIntrinsics}, if the camera has them. */
  public Optional<Intrinsics> intrinsics() {
    return Intrinsics.of(proto.getIntrinsicsList());
  }

  /** True for an orthographic projection. */
  public boolean orthographic() {
    return proto.getOrthographic();
  }

  dev.framewire.v1.Camera toProto() {
    return proto;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Camera camera && proto.equals(camera.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "Camera{" + TextFormat.shortDebugString(proto) + "}";
  }
}
