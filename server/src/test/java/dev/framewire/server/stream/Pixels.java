package dev.framewire.server.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Format;
import dev.framewire.client.Readback;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/** Makes and compares the bytes that streams move. A colour is {@code 0xRRGGBBAA}. */
final class Pixels {
  private Pixels() {}

  /** No float in it is a NaN or a denormal, which a driver may change. */
  static ByteBuffer noise(long size, long seed) {
    byte[] bytes = new byte[(int) size];
    new Random(seed).nextBytes(bytes);
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) ((bytes[i] & ~0x40) | 0x04);
    }
    return ByteBuffer.wrap(bytes);
  }

  static ByteBuffer opaqueNoise(int width, int height, long seed) {
    return colours(new Random(seed).ints((long) width * height).map(rgba -> rgba | 0xFF).toArray());
  }

  static ByteBuffer colours(int... colours) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * colours.length);
    bytes.asIntBuffer().put(colours);
    return bytes;
  }

  static ByteBuffer floats(float... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return bytes;
  }

  static int colourAt(ByteBuffer picture, int width, int x, int y) {
    return picture.duplicate().order(ByteOrder.BIG_ENDIAN).getInt(4 * (y * width + x));
  }

  static int colourAt(StreamFrame frame, int x, int y) {
    return colourAt(frame.bytes(), frame.width(), x, y);
  }

  /** The colour of one pixel of the stream's picture, after the commands so far. */
  static int colourAt(RenderStream stream, int x, int y) {
    return colourAt(bytesOf(stream.pixels().withRegion(new Region(x, y, 1, 1)).read()), 1, 0, 0);
  }

  static ByteBuffer bytesOf(CompletableFuture<Readback> read) {
    return read.join().bytes();
  }

  /** What a Render call gives for a view. */
  static ByteBuffer rendered(Scene scene, View view) {
    return scene.render(view.withFormat(Format.RAW)).bytes();
  }

  static void assertSame(ByteBuffer actual, ByteBuffer expected) {
    assertThat(actual.remaining()).as("bytes").isEqualTo(expected.remaining());
    assertThat(actual.mismatch(expected)).as("the first byte that differs").isEqualTo(-1);
  }

  static void assertSame(CompletableFuture<Readback> read, ByteBuffer expected) {
    assertSame(bytesOf(read), expected);
  }
}
