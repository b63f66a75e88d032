package dev.framewire.server.engine.batch;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a job's views follow each other in time. The protocol's {@code RenderJob} explains the rules.
 * Always valid.
 *
 * @param duration in seconds; null to play to the animation's end
 */
public record Timeline(boolean play, @Nullable Double duration, double fps) {
  public static final Timeline STILL = new Timeline(false, null, 30);

  /** Keeps a time that rounding has put just short of the animation's end from being that end. */
  private static final double EPSILON = 1e-6;

  public Timeline {
    if (!(fps >= 0.1 && fps <= 240)) {
      throw Failure.invalid("fps", fps, "0.1 to 240");
    }
    if (duration != null && !(duration > 0 && duration <= 1e6)) {
      throw Failure.invalid("duration", duration, "more than 0, up to 1000000 seconds");
    }
    if (duration != null && !play) {
      throw Failure.invalid("duration", duration, "none, unless play is set");
    }
  }

  /**
   * The pictures to draw, each with its time and the number of them all.
   *
   * @param lengthOf gives the length of a view's animation in seconds, or 0 if it has none
   */
  public List<FrameRequest> pictures(
      List<FrameRequest> requests, ToDoubleFunction<View> lengthOf, Limits limits) {
    boolean lone = requests.size() == 1;
    int count = play && lone ? count(requests.get(0).view(), lengthOf, limits) : requests.size();
    double step = duration == null || lone ? 1 / fps : duration / count;
    boolean clip = requests.get(0).format().isClip();
    boolean turns = clip && varies(requests, view -> view.camera().theta());
    boolean moves = play || (clip && varies(requests, View::time));
    List<FrameRequest> pictures = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      FrameRequest request = requests.get(lone ? 0 : i);
      View view = request.view();
      if (play) {
        view = view.withTime(wrap(start(view) + i * step, length(view, lengthOf)));
      }
      Camera camera = view.camera();
      camera = camera.withSteady(turns || camera.steady(), moves || camera.steadyAnimation());
      pictures.add(request.withView(view.withCamera(camera)).among(count));
    }
    return pictures;
  }

  private int count(View view, ToDoubleFunction<View> lengthOf, Limits limits) {
    double seconds = duration == null ? length(view, lengthOf) - start(view) : duration;
    if (seconds <= 0) {
      throw Failure.invalid(
          "time",
          start(view),
          "less than the animation's " + (float) length(view, lengthOf) + " seconds");
    }
    long count = Math.max(1, Math.round(seconds * fps));
    limits.check(Limit.VIEWS, count, "played frames");
    return (int) count;
  }

  private static double length(View view, ToDoubleFunction<View> lengthOf) {
    double length = lengthOf.applyAsDouble(view);
    if (length <= 0) {
      throw Failure.invalid("play", true, "false, as the model has no animation to play");
    }
    return length;
  }

  private static double start(View view) {
    return Objects.requireNonNullElse(view.time(), 0.0);
  }

  private static double wrap(double time, double length) {
    return Math.max(0, time - length * Math.floor(time / length + EPSILON));
  }

  private static boolean varies(
      List<FrameRequest> requests, Function<View, @Nullable Object> part) {
    return requests.stream().map(FrameRequest::view).map(part).distinct().count() > 1;
  }
}
