package dev.framewire.server.wire;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.engine.batch.Job;
import dev.framewire.server.engine.batch.Timeline;
import dev.framewire.server.engine.cache.ModelSource;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Intrinsics;
import dev.framewire.server.scene.Matrices;
import dev.framewire.server.scene.Plane;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.UpAxis;
import dev.framewire.server.scene.View;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks what clients send, fills in its defaults, and gives it in the engine's types. */
public final class Requests {
  private static final int DEFAULT_FORMAT_QUALITY = 85;
  private static final int WHITE = 0xFFFFFF;

  private Requests() {}

  public static Digest digest(dev.framewire.v1.Digest message) {
    return new Digest(message.getSha256(), message.getSize());
  }

  public static ModelSource source(SceneSource message) {
    Map<String, Digest> files = new HashMap<>();
    message.getFilesMap().forEach((name, digest) -> files.put(name, digest(digest)));
    UpAxis up =
        message.getUpValue() == 0 ? null : choice("up", message.getUpValue(), UpAxis.values());
    return new ModelSource(message.getRoot(), files, Set.of(), message.getComplete(), up);
  }

  public static Job job(RenderJob message) {
    List<FrameRequest> requests = new ArrayList<>();
    for (dev.framewire.v1.View view : message.getViewsList()) {
      try {
        requests.add(frameRequest(view));
      } catch (Failure e) {
        throw message.getViewsCount() == 1
            ? e
            : new Failure(e.reason(), "view " + requests.size() + ": " + e.getMessage());
      }
    }
    return new Job(
        message.hasScene() ? SceneRequests.scene(message.getScene()) : null,
        requests,
        message.getStrict(),
        requests.isEmpty() ? Timeline.STILL : timeline(message.getViews(0)));
  }

  /** The timeline of the job whose first view this is. */
  public static Timeline timeline(dev.framewire.v1.View message) {
    return new Timeline(
        message.getPlay(),
        message.hasDuration() ? Double.valueOf(message.getDuration()) : null,
        message.hasFps() ? message.getFps() : Timeline.STILL.fps());
  }

  public static FrameRequest frameRequest(dev.framewire.v1.View message) {
    OutputFormat format = choice("format", message.getFormatValue(), OutputFormat.values());
    boolean needsBackground = format.isOpaque() && !message.hasBackground();
    return new FrameRequest(
        view(needsBackground ? message.toBuilder().setBackground(WHITE).build() : message),
        environment(message),
        format,
        message.hasFormatQuality() ? message.getFormatQuality() : DEFAULT_FORMAT_QUALITY);
  }

  /** The view's environment, or null for the studio. */
  public static @Nullable Digest environment(dev.framewire.v1.View message) {
    return message.hasEnvironment() ? digest(message.getEnvironment()) : null;
  }

  public static View view(dev.framewire.v1.View message) {
    return View.DEFAULT.with(
        view -> {
          view.width = message.hasWidth() ? message.getWidth() : view.width;
          view.height = message.hasHeight() ? message.getHeight() : view.height;
          view.camera = camera(message.getCamera());
          view.skybox = message.getSkybox();
          view.exposure = message.hasExposure() ? message.getExposure() : view.exposure;
          view.toneMapping =
              choice("tone_mapping", message.getToneMappingValue(), View.ToneMapping.values());
          view.background = message.hasBackground() ? message.getBackground() : null;
          if (message.getQualityValue() != 0) {
            view.quality = choice("quality", message.getQualityValue(), View.Quality.values());
          }
          view.shadow = message.getShadow();
          view.animation = message.getAnimation();
          view.time = message.hasTime() || !view.animation.isEmpty() ? message.getTime() : null;
          view.variant = message.getVariant();
          view.channel = choice("channel", message.getChannelValue(), Channel.values());
          view.color = message.hasColor() ? message.getColor() : null;
          view.linear =
              view.channel == Channel.COLOR
                  && message.getFormat() == dev.framewire.v1.Format.FORMAT_EXR;
          view.objects = SceneRequests.changes(message.getObjectsList());
          view.edges = message.getEdges();
          view.section = message.getSectionCount() == 0 ? null : plane(message.getSectionList());
          view.environmentRotation = message.getEnvironmentRotation();
          view.environmentIntensity =
              message.hasEnvironmentIntensity() ? message.getEnvironmentIntensity() : 1;
        });
  }

  private static Plane plane(List<Double> values) {
    double[] n = Matrices.numbers("section", values, new double[4]);
    return new Plane(n[0], n[1], n[2], n[3]);
  }

  private static Intrinsics intrinsics(List<Double> values) {
    double[] n = Matrices.numbers("intrinsics", values, new double[4]);
    return new Intrinsics(n[0], n[1], n[2], n[3]);
  }

  public static Camera camera(dev.framewire.v1.Camera message) {
    Camera standard = Camera.DEFAULT;
    return new Camera(
        message.hasTheta() ? message.getTheta() : standard.theta(),
        message.hasPhi() ? message.getPhi() : standard.phi(),
        message.hasRadius() ? Double.valueOf(message.getRadius()) : null,
        message.hasTarget() ? point(message.getTarget()) : null,
        message.hasFov() ? message.getFov() : standard.fov(),
        message.getOrthographic(),
        message.getSteady(),
        message.getName(),
        message.getPoseCount() == 0 ? null : Matrices.rigid("pose", message.getPoseList()),
        message.getIntrinsicsCount() == 0 ? null : intrinsics(message.getIntrinsicsList()),
        choice("fit", message.getFitValue(), Camera.Fit.values()),
        message.getSteadyAnimation(),
        !message.hasTheta() && !message.hasPhi());
  }

  public static Point point(Vector3 message) {
    return new Point(message.getX(), message.getY(), message.getZ());
  }

  /**
   * The constant for the number of a protocol's enum whose values, from 1, are in the same order.
   * Unspecified means the first.
   */
  public static <E extends Enum<E>> E choice(String field, int number, E[] constants) {
    if (number < 0 || number > constants.length) {
      throw Failure.invalid(field, number, "one of " + Arrays.toString(constants));
    }
    return constants[Math.max(0, number - 1)];
  }
}
