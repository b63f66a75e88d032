package dev.framewire.cli.doctor;

import dev.framewire.client.Capabilities;
import dev.framewire.client.Readback;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What the checks share: a stream on the empty scene, seeded bytes, comparisons and a stopwatch.
 */
final class Probe {
  static final View VIEW = View.of(67, 45);
  static final int HD_WIDTH = 1920;
  static final int HD_HEIGHT = 1080;
  static final int HD_BYTES = 4 * HD_WIDTH * HD_HEIGHT;

  private static final long TIMED_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final int TIMED_IN_FLIGHT = 3;

  private final RenderStream stream;
  private final Capabilities capabilities;
  private final Random random = new Random(7411);
  private final Map<String, Object> figures = new LinkedHashMap<>();

  Probe(RenderStream stream, Capabilities capabilities) {
    this.stream = stream;
    this.capabilities = capabilities;
  }

  RenderStream stream() {
    return stream;
  }

  Capabilities capabilities() {
    return capabilities;
  }

  Map<String, Object> figures() {
    return figures;
  }

  /** The server's compressed formats, or its others. */
  List<TextureFormat> formats(boolean compressed) {
    return Stream.of(TextureFormat.values())
        .filter(format -> (format.blockWidth() > 1) == compressed)
        .filter(format -> capabilities.textureFormats().contains(format.name()))
        .toList();
  }

  ByteBuffer noise(long size) {
    byte[] bytes = new byte[(int) size];
    random.nextBytes(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Random texels. No float is a NaN or a denormal, which a driver may change. */
  ByteBuffer texels(TextureFormat format, long size) {
    ByteBuffer bytes = noise(size);
    for (int i = 0; format.name().endsWith("F") && i < size; i++) {
      bytes.put(i, (byte) ((bytes.get(i) & ~0x40) | 0x04));
    }
    return bytes;
  }

  /** Random RGBA pixels, all opaque. */
  ByteBuffer opaque(int width, int height) {
    ByteBuffer pixels = noise(4L * width * height);
    for (int i = 3; i < pixels.limit(); i += 4) {
      pixels.put(i, (byte) 255);
    }
    return pixels;
  }

  /** Waits for a read. A refusal of an earlier command comes first, as it is the likelier cause. */
  ByteBuffer bytes(CompletableFuture<Readback> read) {
    stream.sync();
    return read.join().bytes();
  }

  void expect(String what, ByteBuffer expected, CompletableFuture<Readback> read) {
    expect(what, expected, bytes(read), 0);
  }

  static void expect(String what, ByteBuffer expected, ByteBuffer actual, int tolerance) {
    if (actual.limit() != expected.limit()) {
      throw new Check.Failed(
          what + ": " + actual.limit() + " bytes (expected: " + expected.limit() + ")");
    }
    for (int i = expected.mismatch(actual); i >= 0 && i < expected.limit(); i++) {
      int wanted = expected.get(i) & 0xFF;
      int found = actual.get(i) & 0xFF;
      if (Math.abs(found - wanted) > tolerance) {
        throw new Check.Failed(
            what + ": byte " + i + " is " + found + " (expected: " + wanted + ")");
      }
    }
  }

  /** Repeats a transfer for a moment, a few at a time, and notes its throughput. */
  String time(long bytesEach, Supplier<CompletableFuture<?>> transfer) {
    transfer.get().join();
    Deque<CompletableFuture<?>> inFlight = new ArrayDeque<>();
    long start = System.nanoTime();
    int count = 0;
    for (; count < TIMED_IN_FLIGHT || System.nanoTime() - start < TIMED_NANOS; count++) {
      inFlight.add(transfer.get());
      if (inFlight.size() == TIMED_IN_FLIGHT) {
        inFlight.remove().join();
      }
    }
    // A result says only that the driver has the commands. A read waits for the device.
    stream.pixels().withRegion(new Region(0, 0, 1, 1)).read().join();
    return throughput(bytesEach * count, System.nanoTime() - start);
  }

  String throughput(long bytes, long nanos) {
    long perSecond = Math.round(bytes * 1e9 / nanos);
    figures.put("bytes_per_second", perSecond);
    return String.format(Locale.ROOT, "%.1f MB/s", perSecond / 1e6);
  }

  /** Copies rows of bytes between buffers in which they lie at different strides. */
  static void copyRows(
      ByteBuffer from,
      int fromOffset,
      int fromStride,
      ByteBuffer to,
      int toOffset,
      int toStride,
      int rowBytes,
      int rows) {
    for (int row = 0; row < rows; row++) {
      to.put(toOffset + row * toStride, from, fromOffset + row * fromStride, rowBytes);
    }
  }
}
