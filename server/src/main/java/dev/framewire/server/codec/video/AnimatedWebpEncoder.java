package dev.framewire.server.codec.video;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.encode.OutputFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.StandardOpenOption;

/**
 * Joins still WebP files into an endless animation, in the layout of RFC 9649. FFmpeg's two
 * encoders do not serve: one holds the whole clip in memory and merges equal pictures, and the
 * other blends each picture over the last, so that a transparent one leaves a trail.
 */
final class AnimatedWebpEncoder implements ClipEncoder {
  private static final int RIFF_HEADER_BYTES = 12;
  private static final int CHUNK_HEADER_BYTES = 8;
  private static final int VP8X_BYTES = 10;
  private static final int ANIM_BYTES = 6;
  private static final int ANMF_BYTES = 16;
  private static final int HEADER_BYTES =
      RIFF_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + VP8X_BYTES + ANIM_BYTES;
  private static final long MAX_FILE_BYTES = 0xFFFF_FFFEL;
  private static final int HAS_ANIMATION = 0x02;
  private static final int HAS_ALPHA = 0x10;
  private static final byte DO_NOT_BLEND = 0x02;

  private final VideoSpec spec;
  private final boolean alpha;
  private final FileChannel file;
  private final ByteArrayOutputStream still = new ByteArrayOutputStream();
  private int pictures;

  AnimatedWebpEncoder(VideoSpec spec, boolean alpha, ClipFolder folder) throws IOException {
    this.spec = spec;
    this.alpha = alpha;
    file = FileChannel.open(folder.file(), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    file.position(HEADER_BYTES);
  }

  @Override
  public OutputFormat input() {
    return OutputFormat.WEBP;
  }

  @Override
  public void write(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(bytes.position(), copy);
    still.writeBytes(copy);
  }

  @Override
  public void endPicture() {
    ByteBuffer chunks = ByteBuffer.wrap(still.toByteArray()).position(RIFF_HEADER_BYTES);
    still.reset();
    if (chunks.slice(RIFF_HEADER_BYTES, 4).equals(id("VP8X"))) {
      chunks.position(RIFF_HEADER_BYTES + CHUNK_HEADER_BYTES + VP8X_BYTES);
    }
    ByteBuffer header = allocate(CHUNK_HEADER_BYTES + ANMF_BYTES);
    header.put(id("ANMF")).putInt(ANMF_BYTES + chunks.remaining()).put(new byte[6]);
    putSize(header);
    // Each start is rounded, and not each length, so that the errors do not add up.
    put24(header, startMillis(pictures + 1) - startMillis(pictures));
    append(header.put(DO_NOT_BLEND).flip());
    append(chunks);
    pictures++;
  }

  @Override
  public void finish(Runnable whileWaiting) throws IOException {
    if (file.size() > MAX_FILE_BYTES) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED, "the clip's bytes", file.size(), "under 4 GiB for WebP");
    }
    ByteBuffer header = allocate(HEADER_BYTES);
    header.put(id("RIFF")).putInt((int) (file.size() - CHUNK_HEADER_BYTES)).put(id("WEBP"));
    header.put(id("VP8X")).putInt(VP8X_BYTES).putInt(HAS_ANIMATION | (alpha ? HAS_ALPHA : 0));
    putSize(header);
    // A transparent background, and a loop count of 0, which means for ever.
    header.put(id("ANIM")).putInt(ANIM_BYTES).put(new byte[ANIM_BYTES]);
    file.position(0);
    append(header.flip());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private int startMillis(int picture) {
    return (int) Math.round(1000.0 * picture / spec.fps());
  }

  private void append(ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void putSize(ByteBuffer out) {
    put24(out, spec.width() - 1);
    put24(out, spec.height() - 1);
  }

  private static void put24(ByteBuffer out, int value) {
    out.putShort((short) value).put((byte) (value >> 16));
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer id(String fourCharacters) {
    return StandardCharsets.US_ASCII.encode(fourCharacters);
  }
}
