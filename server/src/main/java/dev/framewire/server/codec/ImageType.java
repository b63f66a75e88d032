package dev.framewire.server.codec;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.lang.ref.Reference;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Function;

/** The types of image that can be decoded, and the checks and errors that their readers share. */
public enum ImageType {
  PNG,
  JPEG,
  WEBP,
  AVIF,
  KTX2,
  GIF,
  BMP,
  PSD,
  TIFF,
  DDS,
  HDR,
  EXR,
  TGA;

  /** Rows are held on the heap, so their length needs a bound of its own. */
  private static final int MAX_SIDE = 1 << 16;

  /** Whether these Latin-1 characters stand at an offset. */
  public static boolean has(ByteBuffer file, int offset, String text) {
    boolean same = file.limit() - offset >= text.length();
    for (int i = 0; same && i < text.length(); i++) {
      same = file.get(offset + i) == (byte) text.charAt(i);
    }
    return same;
  }

  public Failure corrupt(String why) {
    return new Failure(Reason.INVALID_IMAGE, "the " + this + " image is damaged: " + why);
  }

  public Failure truncated() {
    return corrupt("it is cut short, or points past its own end");
  }

  public Failure unsupported(String what) {
    return new Failure(Reason.INVALID_IMAGE, this + " images with " + what + " are not supported");
  }

  /** A little-endian view of a range that the file itself names, and so may not have. */
  public ByteBuffer range(ByteBuffer file, long offset, long length) {
    if (offset < 0 || length < 0 || length > file.limit() - offset) {
      throw truncated();
    }
    return file.slice((int) offset, (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Refuses the sides that a header states if no image can have them. */
  public void checkSides(long width, long height) {
    if (Math.min(width, height) < 1 || Math.max(width, height) > Integer.MAX_VALUE) {
      throw corrupt("its size is " + width + "x" + height);
    }
  }

  /** Refuses an image that is too wide or too tall to decode. */
  public static void checkDecodable(int width, int height, int shrink) {
    if (shrink < 0) {
      throw new IllegalArgumentException("shrink: " + shrink);
    }
    if (Math.max(width, height) > MAX_SIDE) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "image size",
          width + "x" + height,
          "at most " + MAX_SIDE + " a side");
    }
  }

  /**
   * Gives a reader the file as a direct, little-endian buffer that starts at index 0. A read past
   * its end is reported as a truncated file.
   */
  public <T> T read(ByteBuffer encoded, Function<ByteBuffer, T> reader) {
    if (!encoded.isDirect()) {
      try (NativeBytes copy = NativeBytes.allocate(encoded.remaining())) {
        return read(copy.buffer().put(encoded.duplicate()).flip(), reader);
      }
    }
    try {
      return reader.apply(encoded.slice().order(ByteOrder.LITTLE_ENDIAN));
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      Failure failure = truncated();
      failure.addSuppressed(e);
      throw failure;
    } finally {
      // Native code holds only the address, which does not keep the memory alive.
      Reference.reachabilityFence(encoded);
    }
  }
}
