package dev.framewire.bench;

import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;

/** Raw 1080p frames of an empty scene, each in a colour of its own, to the SDK. */
final class RawReadback implements Benchmark {
  @Override
  public Result run(Site site) throws Exception {
    View raw = View.of(RawStream.WIDTH, RawStream.HEIGHT).withFormat(Format.RAW);
    List<View> views =
        IntStream.range(0, RawStream.FRAMES).mapToObj(i -> raw.withBackground(colour(i))).toList();
    try (var server = new ServerProcess(site);
        FramewireClient client = server.connect()) {
      return RawStream.compare(site, () -> client.emptyScene().render(views, RawReadback::check));
    }
  }

  private static int colour(int index) {
    return index * 0x1F3D57 & 0xFFFFFF;
  }

  private static void check(Frame frame) {
    ByteBuffer pixels = frame.bytes().order(ByteOrder.BIG_ENDIAN);
    Spoiled.unless(pixels.remaining() == RawStream.BYTES, "a frame has the wrong size");
    for (int at = RawStream.BYTES - 4; at >= 0; at -= 40_004) {
      Spoiled.unless(pixels.getInt(at) == (colour(frame.index()) << 8 | 0xFF), "a pixel is wrong");
    }
    frame.release();
  }
}
