package dev.framewire.server.codec;

import java.nio.ByteBuffer;
import org.lwjgl.system.MemoryUtil;

/** Reads JPEG files through TurboJPEG, which shrinks by up to eight in the frequency domain. */
final class JpegDecoder implements Decoder {
  @Override
  public Images.Header probe(ByteBuffer file) {
    int frame = JpegMarkers.frame(file);
    return ImageType.JPEG.header(
        JpegMarkers.number(file, frame + 7), JpegMarkers.number(file, frame + 5), false);
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, Target target) {
    int scale = Math.min(3, target.shrink());
    int width = -(-header.width() >> scale);
    int height = -(-header.height() >> scale);
    target.whole(width, height, pixels -> decompress(file, pixels));
  }

  private static void decompress(ByteBuffer file, Pixels pixels) {
    SystemLibrary lib = SystemLibrary.JPEG;
    long handle = lib.create("tjInitDecompress");
    try {
      if (lib.callInt(
              "tjDecompress2",
              handle,
              MemoryUtil.memAddress(file),
              file.limit(),
              pixels.address(),
              pixels.width(),
              pixels.stride(),
              pixels.height(),
              7,
              0)
          != 0) {
        throw ImageType.JPEG.corrupt(lib.callText("tjGetErrorStr2", handle));
      }
    } finally {
      lib.call("tjDestroy", handle);
    }
  }
}
