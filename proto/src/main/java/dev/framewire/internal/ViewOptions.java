package dev.framewire.internal;

import dev.framewire.v1.Camera;
import dev.framewire.v1.Channel;
import dev.framewire.v1.Fit;
import dev.framewire.v1.Format;
import dev.framewire.v1.Quality;
import dev.framewire.v1.ToneMapping;
import dev.framewire.v1.UpAxis;
import dev.framewire.v1.Vector3;
import dev.framewire.v1.View;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The render options as text. Flags, job lines and HTTP queries all go through this one table. A
 * bad name or value is an {@link IllegalArgumentException} whose message is meant for the user.
 *
 * <p>The options that name a file or concern the whole job ({@code environment}, {@code up}, {@code
 * strict}) are not fields of a view, and are left to the caller, with {@link #up} and {@link
 * #flag}.
 */
public final class ViewOptions {
  /**
   * One option.
   *
   * @param label the value's form, as help shows it; empty for a switch, which takes true or false
   */
  public record Option(String name, String label, String help) {}

  private static final String VIEWS = "front|back|left|right|top|bottom|iso";

  /** Every option, in the order of the help. */
  public static final List<Option> ALL =
      List.of(
          new Option("size", "WxH", "The picture's size in pixels (512x512)."),
          new Option(
              "orbit",
              "THETA,PHI[,RADIUS]",
              "The eye: degrees around +Y, degrees down from +Y, and distance (30,70, fitted)."),
          new Option("view", VIEWS, "A named direction, in place of the orbit's angles."),
          new Option("target", "X,Y,Z", "The point to look at (fitted)."),
          new Option("fov", "DEGREES", "The vertical field of view (30)."),
          new Option("orthographic", "", "Use parallel projection."),
          new Option("camera", "NAME", "One of the model's own cameras, by name or index."),
          new Option(
              "pose",
              "M11,M12,...,M44",
              "The camera-to-world matrix, row by row, with OpenCV's axes, in place of the orbit."),
          new Option(
              "intrinsics",
              "FX,FY,CX,CY",
              "OpenCV's intrinsics in pixels, in place of the field of view."),
          new Option(
              "fit", "subject|all", "What to frame; subject leaves out stray specks (subject)."),
          new Option("steady", "", "Keep one fit for every angle around +Y and every time."),
          new Option("environment-rotation", "DEGREES", "Turns the environment about +Y (0)."),
          new Option("environment-intensity", "FACTOR", "Multiplies the environment's light (1)."),
          new Option("skybox", "", "Show the environment behind the model."),
          new Option("exposure", "FACTOR", "Multiplies the light (1)."),
          new Option("tone-mapping", "neutral|aces|none", "The tone curve (neutral)."),
          new Option(
              "background",
              "transparent|COLOR",
              "The background: #rrggbb, #rgb, white or black (transparent; white for JPEG)."),
          new Option("quality", "draft|standard|best", "The effort for each picture (standard)."),
          new Option("shadow", "", "Add a contact shadow on the ground."),
          new Option("color", "COLOR", "The colour of parts that have no material."),
          new Option("edges", "", "Draw creases and outlines."),
          new Option("section", "A,B,C,D", "Cut away all where Ax + By + Cz + D > 0."),
          new Option(
              "objects", "JSON", "A list of changes that move, hide or restyle a scene's objects."),
          new Option("animation", "NAME", "The animation, by name or index (the first)."),
          new Option("time", "SECONDS", "The moment in the animation (the rest pose)."),
          new Option("play", "", "Play the animation from the time on."),
          new Option("duration", "SECONDS", "How long to play (to the animation's end)."),
          new Option("fps", "RATE", "Frames a second, of a clip or a played animation (30)."),
          new Option("variant", "NAME", "A material variant, by name or index."),
          new Option("channel", "color|depth|normal|id|object", "What a pixel holds (color)."),
          new Option(
              "format",
              "png|jpeg|webp|raw|exr|mp4|webm|gif|animated-webp",
              "The file format (from the output's name, else png)."),
          new Option(
              "format-quality", "1..100", "For JPEG and WebP; 100 makes WebP lossless (85)."));

  private static final String COLORS = "#rrggbb, #rgb, white or black";
  private static final int LONGEST_QUOTE = 80;

  private ViewOptions() {}

  /** True if {@link #apply} knows the name. */
  public static boolean has(String name) {
    for (Option option : ALL) {
      if (option.name().equals(name)) {
        return true;
      }
    }
    return false;
  }

  /** Sets one option. A later one overrides an earlier one. */
  public static void apply(View.Builder view, String name, String value) {
    switch (name) {
      case "size" -> size(view, value);
      case "orbit" -> orbit(view.getCameraBuilder().clearPose(), value);
      case "view" -> direction(view.getCameraBuilder().clearPose(), value);
      case "target" -> {
        double[] at = numbers(name, value, 3, 3, "X,Y,Z");
        view.getCameraBuilder().setTarget(Vector3.newBuilder().setX(at[0]).setY(at[1]).setZ(at[2]));
      }
      case "fov" -> {
        double fov = number(name, value);
        require(fov > 0 && fov < 180, name, value, "above 0 and below 180");
        view.getCameraBuilder().clearIntrinsics().setFov(fov);
      }
      case "orthographic" -> view.getCameraBuilder().setOrthographic(flag(name, value));
      case "camera" -> view.getCameraBuilder().setName(value);
      case "pose" ->
          view.getCameraBuilder()
              .clearName()
              .clearPose()
              .addAllPose(list(name, value, 16, "16 numbers, row by row,"));
      case "intrinsics" ->
          view.getCameraBuilder()
              .clearIntrinsics()
              .addAllIntrinsics(list(name, value, 4, "FX,FY,CX,CY"));
      case "fit" -> view.getCameraBuilder().setFit(Fit.valueOf("FIT_" + choice(name, value)));
      case "steady" ->
          view.getCameraBuilder()
              .setSteady(flag(name, value))
              .setSteadyAnimation(flag(name, value));
      case "environment-rotation" -> view.setEnvironmentRotation(number(name, value));
      case "environment-intensity" -> view.setEnvironmentIntensity(factor(name, value));
      case "skybox" -> view.setSkybox(flag(name, value));
      case "exposure" -> view.setExposure(factor(name, value));
      case "tone-mapping" ->
          view.setToneMapping(ToneMapping.valueOf("TONE_MAPPING_" + choice(name, value)));
      case "background" -> background(view, value);
      case "quality" -> {
        require(
            Double.isNaN(parse(value)),
            name,
            value,
            "draft, standard or best; for a JPEG's or WebP's quality, use --format-quality");
        view.setQuality(Quality.valueOf("QUALITY_" + choice(name, value)));
      }
      case "color" -> view.setColor(color(name, value, COLORS));
      case "edges" -> view.setEdges(flag(name, value));
      case "section" -> view.clearSection().addAllSection(list(name, value, 4, "A,B,C,D"));
      case "objects" -> view.clearObjects().addAllObjects(ObjectChanges.parse(value));
      case "play" -> view.setPlay(flag(name, value));
      case "duration" -> view.setDuration(positive(name, value));
      case "fps" -> view.setFps(positive(name, value));
      case "shadow" -> view.setShadow(flag(name, value));
      case "animation" -> view.setAnimation(value);
      case "time" -> view.setTime(number(name, value));
      case "variant" -> view.setVariant(value);
      case "channel" -> view.setChannel(Channel.valueOf("CHANNEL_" + choice(name, value)));
      case "format" ->
          view.setFormat(
              Format.valueOf(
                  "FORMAT_" + choice(name, value.equalsIgnoreCase("jpg") ? "jpeg" : value)));
      case "format-quality" -> view.setFormatQuality(integer(name, value, 1, 100));
      default -> throw invalid("option", name, "the name of a render option");
    }
  }

  /** Reads a switch. An empty value, as in {@code ?skybox}, turns it on. */
  public static boolean flag(String name, String value) {
    return switch (lower(value)) {
      case "", "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw invalid(name, value, "true or false");
    };
  }

  /** Reads the {@code up} option. */
  public static UpAxis up(String value) {
    return switch (lower(value)) {
      case "x", "+x" -> UpAxis.UP_AXIS_X;
      case "y", "+y" -> UpAxis.UP_AXIS_Y;
      case "z", "+z" -> UpAxis.UP_AXIS_Z;
      case "-x" -> UpAxis.UP_AXIS_NEGATIVE_X;
      case "-y" -> UpAxis.UP_AXIS_NEGATIVE_Y;
      case "-z" -> UpAxis.UP_AXIS_NEGATIVE_Z;
      default -> throw invalid("up", value, "x, y, z, -x, -y or -z");
    };
  }

  /** Reads a whole number within bounds. */
  public static int integer(String name, String value, int least, int most) {
    double number = parse(value);
    require(
        number >= least && number <= most && number == Math.rint(number),
        name,
        value,
        "a whole number from " + least + " to " + most);
    return (int) number;
  }

  /** An error that reads as {@code fov: 200 (expected: below 180)}. */
  public static IllegalArgumentException invalid(String name, String value, String expected) {
    String shown =
        value.length() > LONGEST_QUOTE ? value.substring(0, LONGEST_QUOTE) + "..." : value;
    shown = shown.isEmpty() ? "\"\"" : shown.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "?");
    return new IllegalArgumentException(name + ": " + shown + " (expected: " + expected + ")");
  }

  private static void size(View.Builder view, String value) {
    String[] sides = lower(value).replace('\u00d7', 'x').split("x", -1);
    double width = parse(sides[0]);
    double height = parse(sides[sides.length - 1]);
    require(
        sides.length <= 2 && isSide(width) && isSide(height),
        "size",
        value,
        "WxH, each a whole number of 1 or more");
    view.setWidth((int) width).setHeight((int) height);
  }

  private static boolean isSide(double side) {
    return side >= 1 && side <= Integer.MAX_VALUE && side == Math.rint(side);
  }

  private static void orbit(Camera.Builder camera, String value) {
    double[] orbit = numbers("orbit", value, 2, 3, "THETA,PHI[,RADIUS]");
    camera.setTheta(orbit[0]).setPhi(orbit[1]).clearRadius();
    if (orbit.length == 3) {
      require(orbit[2] > 0, "orbit", value, "a radius above 0");
      camera.setRadius(orbit[2]);
    }
  }

  private static void direction(Camera.Builder camera, String value) {
    switch (choice("view", value)) {
      case "FRONT" -> camera.setTheta(0).setPhi(90);
      case "BACK" -> camera.setTheta(180).setPhi(90);
      case "LEFT" -> camera.setTheta(-90).setPhi(90);
      case "RIGHT" -> camera.setTheta(90).setPhi(90);
      case "TOP" -> camera.setTheta(0).setPhi(0);
      case "BOTTOM" -> camera.setTheta(0).setPhi(180);
      default -> camera.setTheta(45).setPhi(Math.toDegrees(Math.atan(Math.sqrt(2))));
    }
  }

  private static void background(View.Builder view, String value) {
    if (lower(value).equals("transparent")) {
      view.clearBackground();
    } else {
      view.setBackground(color("background", value, "transparent, " + COLORS));
    }
  }

  private static int color(String name, String value, String expected) {
    int rgb = Colors.parse(value);
    require(rgb >= 0, name, value, expected);
    return rgb;
  }

  private static double factor(String name, String value) {
    double factor = number(name, value);
    require(factor >= 0, name, value, "a factor of 0 or more");
    return factor;
  }

  private static double positive(String name, String value) {
    double number = number(name, value);
    require(number > 0, name, value, "more than 0");
    return number;
  }

  /** Brackets are skipped, so that a matrix may be written as a list of rows. */
  private static List<Double> list(String name, String value, int count, String form) {
    String bare = value.replace('[', ' ').replace(']', ' ');
    return Arrays.stream(numbers(name, bare, count, count, form)).boxed().toList();
  }

  /** The value in capitals, if the option's label lists it. */
  private static String choice(String name, String value) {
    for (Option option : ALL) {
      if (option.name().equals(name)) {
        List<String> choices = List.of(option.label().split("\\|"));
        require(
            choices.contains(lower(value)), name, value, "one of " + String.join(", ", choices));
      }
    }
    return value.strip().toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static double number(String name, String value) {
    return numbers(name, value, 1, 1, "a finite number")[0];
  }

  private static double[] numbers(String name, String value, int least, int most, String form) {
    String[] parts = value.split(",", most + 1);
    require(parts.length >= least && parts.length <= most, name, value, form);
    double[] numbers = new double[parts.length];
    for (int i = 0; i < parts.length; i++) {
      numbers[i] = parse(parts[i]);
      require(
          Double.isFinite(numbers[i]), name, value, most == 1 ? form : form + " as finite numbers");
    }
    return numbers;
  }

  /** A decimal number, or NaN. Java's own parser would also take {@code 30d} and hexadecimal. */
  private static double parse(String text) {
    String number = text.strip();
    for (int i = 0; i < number.length(); i++) {
      if ("0123456789+-.eE".indexOf(number.charAt(i)) < 0) {
        return Double.NaN;
      }
    }
    try {
      return Double.parseDouble(number);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static String lower(String value) {
    return value.strip().toLowerCase(Locale.ROOT);
  }

  private static void require(boolean condition, String name, String value, String expected) {
    if (!condition) {
      throw invalid(name, value, expected);
    }
  }
}
