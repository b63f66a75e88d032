package dev.framewire.server.importer.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Expands a gzipped model, under the same limit as a zip. */
public final class Gzip {
  private Gzip() {}

  public static boolean isGzip(ByteBuffer bytes) {
    return Bytes.matches(bytes, 0, "\37\213\10");
  }

  /** The name of the file inside. */
  public static String innerName(String name) {
    return SideFiles.hasExtension(name, "gz") ? name.substring(0, name.length() - 3) : name;
  }

  public static ByteBuffer expand(ByteBuffer bytes, Budget budget) {
    // The trailer's size is that of the last member only, so a first pass measures the whole.
    ByteBuffer content = budget.bytes(inflate(bytes, chunk -> budget.expand(chunk.limit())));
    inflate(
        bytes,
        chunk -> {
          budget.cancellation().check();
          content.put(chunk);
        });
    return content.flip();
  }

  private static long inflate(ByteBuffer bytes, Consumer<ByteBuffer> sink) {
    var chunk = new byte[1 << 16];
    long total = 0;
    try (var in =
        new GZIPInputStream(Channels.newInputStream(new BufferChannel(bytes)), chunk.length)) {
      for (int count; (count = in.read(chunk)) > 0; total += count) {
        sink.accept(ByteBuffer.wrap(chunk, 0, count));
      }
    } catch (IOException e) {
      throw BadModel.because("the gzip file is truncated or corrupt");
    }
    return total;
  }
}
