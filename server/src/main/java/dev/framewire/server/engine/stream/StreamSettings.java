package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.stream.command.TileFormat;
import dev.framewire.server.scene.View;

/**
 * How a stream delivers frames. The protocol's {@code StreamStart} explains each part. Always
 * valid.
 */
public record StreamSettings(
    boolean everyFrame,
    TileFormat tileFormat,
    double frameRate,
    double minScale,
    View.Quality restQuality) {

  public StreamSettings {
    if (!(frameRate >= 1 && frameRate <= 240)) {
      throw Failure.invalid("frame_rate", frameRate, "1 to 240");
    }
    if (everyFrame && tileFormat == TileFormat.H264) {
      throw Failure.invalid(
          "tile_format", tileFormat, "another one for every-frame delivery; a clip records video");
    }
    if (!(minScale >= 0.1 && minScale <= 1)) {
      throw Failure.invalid("min_scale", minScale, "0.1 to 1");
    }
  }
}
