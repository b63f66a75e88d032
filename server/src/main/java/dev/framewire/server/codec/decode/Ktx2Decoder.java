package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.texture.Ktx2;
import dev.framewire.server.codec.texture.Ktx2File;
import java.nio.ByteBuffer;
import org.lwjgl.util.ktx.KTX;

/** Reads a Basis Universal texture as RGBA8, from the mip level that is nearest to the target. */
final class Ktx2Decoder implements Decoder {
  @Override
  public Images.Header probe(ByteBuffer file) {
    var container = new Ktx2File(file);
    return Images.Header.of(
        ImageType.KTX2, container.width(0), container.height(0), container.hasAlpha());
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    var container = new Ktx2File(file);
    int first = Math.min(target.shrink(), container.levels() - 1);
    try (Ktx2.Levels levels = Ktx2.transcode(container, first, 1, KTX.KTX_TTF_RGBA32)) {
      Ktx2.Level level = levels.levels().get(0);
      target.copy(Pixels.of(level.blocks(), level.width(), level.height()));
    }
  }
}
