package dev.framewire.server.scene;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to draw of a scene. The protocol's {@code View} explains each part. Always valid.
 *
 * @param background 0xRRGGBB in sRGB, or null for transparent
 * @param animation a name or an index; empty for the first
 * @param time null for the rest pose
 * @param variant a name or an index; empty for none
 * @param color 0xRRGGBB in sRGB, for the parts that have no material
 * @param environmentRotation in degrees about +Y
 * @param motion true for a moving live frame, which may be smoothed at the cost of exact texels
 * @param linear true if colour is wanted as linear light, with no tone mapping
 */
public record View(
    int width,
    int height,
    Camera camera,
    boolean skybox,
    double exposure,
    ToneMapping toneMapping,
    @Nullable Integer background,
    Quality quality,
    boolean shadow,
    String animation,
    @Nullable Double time,
    String variant,
    Channel channel,
    @Nullable Integer color,
    boolean edges,
    @Nullable Plane section,
    double environmentRotation,
    double environmentIntensity,
    List<ObjectChange> objects,
    boolean linear,
    boolean motion) {
  public static final int MAX_SIDE = 32768;
  public static final View DEFAULT = new Builder().build();

  /** From linear light to the display's range. */
  public enum ToneMapping {
    NEUTRAL,
    ACES,
    NONE
  }

  /** How much work a picture is worth. */
  public enum Quality {
    DRAFT,
    STANDARD,
    BEST
  }

  /** A view's parts while they are changed. They start at the defaults. */
  public static final class Builder {
    public int width = 512;
    public int height = 512;
    public Camera camera = Camera.DEFAULT;
    public boolean skybox;
    public double exposure = 1;
    public ToneMapping toneMapping = ToneMapping.NEUTRAL;
    public @Nullable Integer background;
    public Quality quality = Quality.STANDARD;
    public boolean shadow;
    public String animation = "";
    public @Nullable Double time;
    public String variant = "";
    public Channel channel = Channel.COLOR;
    public @Nullable Integer color;
    public boolean edges;
    public @Nullable Plane section;
    public double environmentRotation;
    public double environmentIntensity = 1;
    public List<ObjectChange> objects = List.of();
    public boolean linear;
    public boolean motion;

    private Builder() {}

    private View build() {
      return new View(
          width,
          height,
          camera,
          skybox,
          exposure,
          toneMapping,
          background,
          quality,
          shadow,
          animation,
          time,
          variant,
          channel,
          color,
          edges,
          section,
          environmentRotation,
          environmentIntensity,
          objects,
          linear,
          motion);
    }
  }

  public View {
    checkSide("width", width);
    checkSide("height", height);
    checkFactor("exposure", exposure);
    checkFactor("environment_intensity", environmentIntensity);
    checkColor("background", background);
    checkColor("color", color);
    if (time != null && !Double.isFinite(time)) {
      throw Failure.invalid("time", time, "a finite number of seconds");
    }
    if (!Double.isFinite(environmentRotation)) {
      throw Failure.invalid(
          "environment_rotation", environmentRotation, "a finite angle in degrees");
    }
  }

  /** A changed copy. */
  public View with(Consumer<Builder> change) {
    var copy = new Builder();
    copy.width = width;
    copy.height = height;
    copy.camera = camera;
    copy.skybox = skybox;
    copy.exposure = exposure;
    copy.toneMapping = toneMapping;
    copy.background = background;
    copy.quality = quality;
    copy.shadow = shadow;
    copy.animation = animation;
    copy.time = time;
    copy.variant = variant;
    copy.channel = channel;
    copy.color = color;
    copy.edges = edges;
    copy.section = section;
    copy.environmentRotation = environmentRotation;
    copy.environmentIntensity = environmentIntensity;
    copy.objects = objects;
    copy.linear = linear;
    copy.motion = motion;
    change.accept(copy);
    return copy.build();
  }

  /** The same view at another size. Intrinsics are scaled with it. */
  public View withSize(int newWidth, int newHeight) {
    return with(
        view -> {
          view.width = newWidth;
          view.height = newHeight;
          view.camera = camera.scaled((double) newWidth / width, (double) newHeight / height);
        });
  }

  public View withCamera(Camera newCamera) {
    return with(view -> view.camera = newCamera);
  }

  public View withQuality(Quality newQuality) {
    return with(view -> view.quality = newQuality);
  }

  public View withTime(@Nullable Double newTime) {
    return with(view -> view.time = newTime);
  }

  public View withChannel(Channel newChannel) {
    return with(view -> view.channel = newChannel);
  }

  private static void checkSide(String field, int pixels) {
    if (pixels < 1 || pixels > MAX_SIDE) {
      throw Failure.invalid(field, Integer.toUnsignedString(pixels), "1 to " + MAX_SIDE);
    }
  }

  private static void checkFactor(String field, double factor) {
    if (!(factor >= 0 && factor <= 1e6)) {
      throw Failure.invalid(field, factor, "0 to 1000000");
    }
  }

  private static void checkColor(String field, @Nullable Integer rgb) {
    if (rgb != null && rgb >>> 24 != 0) {
      throw Failure.invalid(field, "0x" + Integer.toHexString(rgb), "0xRRGGBB");
    }
  }
}
