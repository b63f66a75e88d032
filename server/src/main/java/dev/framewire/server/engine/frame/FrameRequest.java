package dev.framewire.server.engine.frame;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.scene.View;
import org.jspecify.annotations.Nullable;

/**
 * A view to draw, and the format to encode it in.
 *
 * @param environment null for the studio
 * @param formatQuality 1 to 100, for a lossy format
 * @param frameCount the number of pictures that its job draws
 */
public record FrameRequest(
    View view,
    @Nullable Digest environment,
    OutputFormat format,
    int formatQuality,
    int frameCount) {
  public FrameRequest {
    if (formatQuality < 1 || formatQuality > 100) {
      throw Failure.invalid("format_quality", Integer.toUnsignedString(formatQuality), "1 to 100");
    }
    format.check(view.channel(), view.width(), view.height());
  }

  public FrameRequest(
      View view, @Nullable Digest environment, OutputFormat format, int formatQuality) {
    this(view, environment, format, formatQuality, 1);
  }

  public FrameRequest withView(View newView) {
    return new FrameRequest(newView, environment, format, formatQuality, frameCount);
  }

  public FrameRequest withFormat(OutputFormat newFormat) {
    return new FrameRequest(view, environment, newFormat, formatQuality, frameCount);
  }

  /** As one of so many pictures. */
  public FrameRequest among(int count) {
    return new FrameRequest(view, environment, format, formatQuality, count);
  }
}
