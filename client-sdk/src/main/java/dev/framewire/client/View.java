package dev.framewire.client;

import com.google.protobuf.TextFormat;
import dev.framewire.internal.ViewOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One picture of a scene: its size, camera, light and format. It is immutable; each {@code with}
 * method returns a changed copy. The server checks the values when it gets them.
 */
public final class View {
  private static final int DEFAULT_SIZE = 512;

  private final dev.framewire.v1.View proto;
  private final List<Asset> environment;
  private final List<Asset> textures;

  private View(dev.framewire.v1.View proto, List<Asset> environment, List<Asset> textures) {
    this.textures = textures;
    this.proto = proto;
    this.environment = environment;
  }

  /** A PNG of the whole model from a three-quarter view, on a transparent background. */
  public static View of(int width, int height) {
    return new View(dev.framewire.v1.View.getDefaultInstance(), List.of(), List.of())
        .withSize(width, height);
  }

  /** As {@link #of}, for a square. */
  public static View thumbnail(int size) {
    return of(size, size);
  }

  /** As {@link #turntable(int, View)}, from a 512-pixel thumbnail. */
  public static List<View> turntable(int count) {
    return turntable(count, thumbnail(DEFAULT_SIZE));
  }

  /** Views at equal steps around +Y, starting at the given one. The model keeps its size in all. */
  public static List<View> turntable(int count, View first) {
    if (count < 1) {
      throw ViewOptions.invalid("turntable", Integer.toString(count), "1 or more");
    }
    var camera = first.proto.getCamera();
    if (!camera.getName().isEmpty()) {
      throw new IllegalArgumentException("a turntable cannot use one of the model's own cameras");
    }
    if (camera.getPoseCount() > 0) {
      throw new IllegalArgumentException("a turntable needs an orbit, and cannot use a pose");
    }
    var views = new ArrayList<View>(count);
    for (int i = 0; i < count; i++) {
      double theta = first.camera().theta() + 360.0 * i / count;
      views.add(
          first.with(
              first.proto.toBuilder()
                  .setCamera(camera.toBuilder().setTheta(theta).setSteady(true))));
    }
    return List.copyOf(views);
  }

  /**
   * Sets the size in pixels.
   *
   * @throws IllegalArgumentException if a side is less than 1
   */
  public View withSize(int width, int height) {
    return withOption("size", width + "x" + height);
  }

  /** Sets the camera. */
  public View withCamera(Camera camera) {
    return with(proto.toBuilder().setCamera(camera.toProto()));
  }

  /** Lights the scene with this in place of the built-in studio. */
  public View withEnvironment(Environment light) {
    return new View(light.applyTo(proto.toBuilder()).build(), light.assets(), textures);
  }

  /** Turns the environment about +Y, the way that theta turns the eye. */
  public View withEnvironmentRotation(double degrees) {
    return with(proto.toBuilder().setEnvironmentRotation(degrees));
  }

  /** Multiplies the environment's light. The default is 1, and 0 leaves only the scene's lights. */
  public View withEnvironmentIntensity(double factor) {
    return with(proto.toBuilder().setEnvironmentIntensity(factor));
  }

  /** Shows the environment behind the model. */
  public View withSkybox(boolean skybox) {
    return with(proto.toBuilder().setSkybox(skybox));
  }

  /** Multiplies the light before tone mapping. The default is 1. */
  public View withExposure(double factor) {
    return with(proto.toBuilder().setExposure(factor));
  }

  /** Sets the tone curve. The default is {@link ToneMapping#NEUTRAL}. */
  public View withToneMapping(ToneMapping curve) {
    return withOption("tone-mapping", curve.name());
  }

  /** Sets an opaque sRGB background, {@code 0xRRGGBB}. The top byte is ignored. */
  public View withBackground(int rgb) {
    return with(proto.toBuilder().setBackground(rgb & 0xFFFFFF));
  }

  /** Goes back to the default background: transparent, or white for JPEG. */
  public View withTransparentBackground() {
    return with(proto.toBuilder().clearBackground());
  }

  /** Sets the effort. The default is {@link Quality#STANDARD}. */
  public View withQuality(Quality quality) {
    return withOption("quality", quality.name());
  }

  /** Adds the model's soft shadow on an invisible ground. */
  public View withShadow(boolean shadow) {
    return with(proto.toBuilder().setShadow(shadow));
  }

  /** Sets the sRGB colour, {@code 0xRRGGBB}, of the parts that have no material. */
  public View withColor(int rgb) {
    return with(proto.toBuilder().setColor(rgb & 0xFFFFFF));
  }

  /** Draws creases and outlines. */
  public View withEdges(boolean edges) {
    return with(proto.toBuilder().setEdges(edges));
  }

  /** Cuts away all where {@code ax + by + cz + d > 0}, and caps closed solids. */
  public View withSection(double a, double b, double c, double d) {
    return with(proto.toBuilder().clearSection().addAllSection(List.of(a, b, c, d)));
  }

  /** Removes the section plane. */
  public View withoutSection() {
    return with(proto.toBuilder().clearSection());
  }

  /** As {@link #withObjects(List)}. */
  public View withObjects(ObjectChange... changes) {
    return withObjects(List.of(changes));
  }

  /**
   * Moves, hides or restyles objects in this view alone. It replaces the view's earlier changes.
   */
  public View withObjects(List<ObjectChange> changes) {
    var changed = proto.toBuilder().clearObjects();
    changes.forEach(change -> changed.addObjects(change.toProto()));
    return new View(
        changed.build(),
        environment,
        changes.stream().flatMap(change -> change.textures().stream()).toList());
  }

  /**
   * Plays the animation from the view's time. Alone, the view then gives {@linkplain #withFps so
   * many} pictures a second. In a list, such as a turntable, each view is the next picture. This
   * and the next two settings are read from a call's first view.
   */
  public View withPlay(boolean play) {
    return with(proto.toBuilder().setPlay(play));
  }

  /** Sets how long to play. The default is to the animation's end. */
  public View withDuration(double seconds) {
    return with(proto.toBuilder().setDuration(seconds));
  }

  /** Sets the frames a second of a clip or a played animation. The default is 30. */
  public View withFps(double framesPerSecond) {
    return with(proto.toBuilder().setFps(framesPerSecond));
  }

  /** Chooses an animation by name or index. The default is the first. */
  public View withAnimation(String name) {
    return with(proto.toBuilder().setAnimation(name));
  }

  /** Poses the model at a moment of the animation. The default is the rest pose. */
  public View withTime(double seconds) {
    return with(proto.toBuilder().setTime(seconds));
  }

  /** Chooses a material variant by name or index. */
  public View withVariant(String name) {
    return with(proto.toBuilder().setVariant(name));
  }

  /** Sets what a pixel holds. The default is {@link Channel#COLOR}. */
  public View withChannel(Channel channel) {
    return withOption("channel", channel.name());
  }

  /** Sets the encoding. The default is {@link Format#PNG}. */
  public View withFormat(Format format) {
    return with(
        proto.toBuilder().setFormat(dev.framewire.v1.Format.valueOf("FORMAT_" + format.name())));
  }

  /** For JPEG and WebP: 1 to 100, where 100 makes WebP lossless. The default is 85. */
  public View withFormatQuality(int quality) {
    return withOption("format-quality", Integer.toString(quality));
  }

  /**
   * Sets an option from text, as the command line and HTTP do: {@code withOption("orbit",
   * "30,70")}.
   *
   * @throws IllegalArgumentException if the name is unknown or the value malformed
   */
  public View withOption(String name, String value) {
    var changed = proto.toBuilder();
    ViewOptions.apply(changed, name, value);
    return with(changed);
  }

  /** The width in pixels. */
  public int width() {
    return proto.getWidth();
  }

  /** The height in pixels. */
  public int height() {
    return proto.getHeight();
  }

  /** The camera. */
  public Camera camera() {
    return new Camera(proto.getCamera());
  }

  /** The encoding. */
  public Format format() {
    return Format.of(proto.getFormat());
  }

  /** What a pixel holds. */
  public Channel channel() {
    return Channel.of(proto.getChannel());
  }

  /** True if the view plays its animation. */
  public boolean plays() {
    return proto.getPlay();
  }

  dev.framewire.v1.View toProto() {
    return proto;
  }

  /** The files that the view names. */
  List<Asset> assets() {
    return Asset.concat(environment, textures);
  }

  boolean hasFormat() {
    return proto.getFormat() != dev.framewire.v1.Format.FORMAT_UNSPECIFIED;
  }

  /** This view, with the format of the file's name unless it has one of its own. */
  View forFile(Path file) {
    return hasFormat() ? this : Format.ofFile(file).map(this::withFormat).orElse(this);
  }

  private View with(dev.framewire.v1.View.Builder changed) {
    return new View(changed.build(), environment, textures);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof View view && proto.equals(view.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }

  @Override
  public String toString() {
    return "View{" + TextFormat.shortDebugString(proto) + "}";
  }
}
