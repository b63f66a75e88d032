package dev.framewire.server.scene;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import org.jspecify.annotations.Nullable;

/**
 * What to draw of a scene. The protocol's {@code View} explains each part. Always valid.
 *
 * @param background 0xRRGGBB in sRGB, or null for transparent
 * @param animation a name or an index; empty for the first
 * @param time null for the rest pose
 * @param variant a name or an index; empty for none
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
    Channel channel) {

  public static final int MAX_SIDE = 32768;

  public static final View DEFAULT =
      new View(
          512,
          512,
          Camera.DEFAULT,
          false,
          1,
          ToneMapping.NEUTRAL,
          null,
          Quality.STANDARD,
          false,
          "",
          null,
          "",
          Channel.COLOR);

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

  public View {
    checkSide("width", width);
    checkSide("height", height);
    if (!(exposure >= 0 && exposure <= 1e6)) {
      throw Failure.invalid("exposure", exposure, "0 to 1000000");
    }
    if (background != null && background >>> 24 != 0) {
      throw Failure.invalid("background", "0x" + Integer.toHexString(background), "0xRRGGBB");
    }
    if (time != null && !Double.isFinite(time)) {
      throw Failure.invalid("time", time, "a finite number of seconds");
    }
  }

  public View withSize(int newWidth, int newHeight) {
    return new View(
        newWidth,
        newHeight,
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
        channel);
  }

  public View withCamera(Camera newCamera) {
    return new View(
        width,
        height,
        newCamera,
        skybox,
        exposure,
        toneMapping,
        background,
        quality,
        shadow,
        animation,
        time,
        variant,
        channel);
  }

  public View withQuality(Quality newQuality) {
    return new View(
        width,
        height,
        camera,
        skybox,
        exposure,
        toneMapping,
        background,
        newQuality,
        shadow,
        animation,
        time,
        variant,
        channel);
  }

  public View withTime(@Nullable Double newTime) {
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
        newTime,
        variant,
        channel);
  }

  public View withChannel(Channel newChannel) {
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
        newChannel);
  }

  private static void checkSide(String field, int pixels) {
    if (pixels < 1 || pixels > MAX_SIDE) {
      throw Failure.invalid(field, Integer.toUnsignedString(pixels), "1 to " + MAX_SIDE);
    }
  }
}
