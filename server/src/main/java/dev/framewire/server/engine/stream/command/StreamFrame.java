package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;
import java.util.List;

/** What a frame shows. The protocol's {@code StreamFrameStart} explains each part. */
public record StreamFrame(
    long index,
    long command,
    View drawn,
    int viewWidth,
    int viewHeight,
    ResolvedCamera camera,
    boolean settled,
    List<Tile> tiles) {

  /**
   * A changed rectangle. Its bytes are valid while the sink has the frame.
   *
   * @param codec the codec string of a video key frame; otherwise empty
   */
  public record Tile(Region region, TileFormat format, ByteBuffer bytes, String codec) {}
}
