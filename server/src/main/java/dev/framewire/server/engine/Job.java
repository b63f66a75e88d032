package dev.framewire.server.engine;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.OutputFormat;
import dev.framewire.server.scene.View;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Views of one scene.
 *
 * @param scene null for the empty one
 * @param strict makes any warning an error
 */
public record Job(@Nullable Source scene, List<Shot> shots, boolean strict) {

  /**
   * One frame that is wanted.
   *
   * @param environment null for the studio
   * @param formatQuality 1 to 100, for a lossy format
   */
  public record Shot(
      View view, @Nullable Digest environment, OutputFormat format, int formatQuality) {
    public Shot {
      if (formatQuality < 1 || formatQuality > 100) {
        throw Failure.invalid(
            "format_quality", Integer.toUnsignedString(formatQuality), "1 to 100");
      }
      format.check(view.channel(), view.width(), view.height());
    }
  }
}
