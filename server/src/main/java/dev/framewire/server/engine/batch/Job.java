package dev.framewire.server.engine.batch;

import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.engine.cache.ModelSource;
import dev.framewire.server.engine.cache.SceneRequest;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.scene.View;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Views of one scene.
 *
 * @param scene null for the empty one
 * @param strict makes any warning an error
 */
public record Job(
    @Nullable SceneRequest scene, List<FrameRequest> frames, boolean strict, Timeline timeline) {
  /** Browsers slow down a GIF whose pictures last less than two hundredths of a second. */
  private static final int MAX_GIF_FPS = 50;

  public Job {
    if (frames.isEmpty()) {
      throw Failure.invalid("views", 0, "at least 1");
    }
    if (frames.stream().anyMatch(request -> request.format().isClip())) {
      List<String> kinds = frames.stream().map(Job::kind).distinct().limit(2).toList();
      if (kinds.size() > 1) {
        throw Failure.invalid(
            "views", String.join(" and ", kinds), "one format, quality and size for a clip");
      }
    }
    if (frames.get(0).format() == OutputFormat.GIF && timeline.fps() > MAX_GIF_FPS) {
      throw Failure.invalid("fps", timeline.fps(), "at most " + MAX_GIF_FPS + " for gif");
    }
  }

  /** With no animation played, and the default frame rate. */
  public Job(@Nullable ModelSource scene, List<FrameRequest> frames, boolean strict) {
    this(scene, frames, strict, Timeline.STILL);
  }

  public boolean isClip() {
    return frames.get(0).format().isClip();
  }

  private static String kind(FrameRequest request) {
    View view = request.view();
    return request.format().label()
        + " "
        + request.formatQuality()
        + " at "
        + view.width()
        + "x"
        + view.height();
  }
}
