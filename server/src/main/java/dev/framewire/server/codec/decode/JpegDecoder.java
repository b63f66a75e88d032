package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.codec.ffi.SystemLibrary;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;

/** Reads JPEG files through TurboJPEG, which shrinks by up to eight in the frequency domain. */
final class JpegDecoder implements Decoder {
  private static final SystemLibrary LIB = SystemLibrary.JPEG;
  private static final int TJPF_RGBA = 7;
  private static final int TJPF_CMYK = 11;

  /** Otherwise libjpeg makes up whatever a damaged file lacks, however large it claims to be. */
  private static final int TJFLAG_STOPONWARNING = 8192;

  /** A progressive file with thousands of scans would take minutes. */
  private static final int TJFLAG_LIMITSCANS = 32768;

  /** Warnings that sloppy encoders cause, and that cost no pixel. */
  private static final List<String> HARMLESS =
      List.of("extraneous bytes", "JFIF revision", "Invalid SOS parameters", "Adobe color");

  @Override
  public Images.Header probe(ByteBuffer file) {
    int frame = JpegMarkers.frame(file);
    return Images.Header.of(
        ImageType.JPEG,
        JpegMarkers.number(file, frame + 7),
        JpegMarkers.number(file, frame + 5),
        false);
  }

  @Override
  public void decode(ByteBuffer file, Images.Header header, DecodeTarget target) {
    int scale = Math.min(3, target.roughHalvings());
    if (scale == target.shrink() && (header.width() | header.height()) % (1 << scale) != 0) {
      // A partial block would count as a whole texel, and shift the far edge by up to one.
      scale--;
    }
    int width = -(-header.width() >> scale);
    int height = -(-header.height() >> scale);
    if (file.get(JpegMarkers.frame(file) + 9) != 4) {
      target.whole(width, height, pixels -> decompress(file, TJPF_RGBA, pixels));
      return;
    }
    try (NativeBytes bytes = NativeBytes.allocate(4L * width * height)) {
      Pixels inks = Pixels.of(bytes.buffer(), width, height);
      decompress(file, TJPF_CMYK, inks);
      inks.sendTo(target.rows(width, height).after(width, Pixels::fromInvertedCmyk));
    }
  }

  private static void decompress(ByteBuffer file, int format, Pixels pixels) {
    String problem = attempt(file, format, pixels, TJFLAG_STOPONWARNING);
    boolean progressive = (file.get(JpegMarkers.frame(file) + 1) & 3) == 2;
    if (problem != null && problem.contains("Premature end of JPEG file") && !progressive) {
      // Some writers leave out only the end marker. If more is missing, this fails too; but a
      // progressive file could lack whole scans unnoticed.
      try (NativeBytes ended = NativeBytes.withCapacity(file.limit() + 2L)) {
        ended.append(file);
        ended.append(new byte[] {(byte) 0xff, (byte) 0xd9});
        problem = attempt(ended.buffer(), format, pixels, TJFLAG_STOPONWARNING);
      }
    }
    if (problem != null && isHarmless(problem)) {
      problem = attempt(file, format, pixels, 0);
    }
    if (problem != null && !isHarmless(problem)) {
      throw ImageType.JPEG.corrupt(problem);
    }
  }

  private static boolean isHarmless(String problem) {
    return HARMLESS.stream().anyMatch(problem::contains);
  }

  /** Returns the error, or else the first warning. */
  private static @Nullable String attempt(ByteBuffer file, int format, Pixels pixels, int flags) {
    long handle = LIB.create("tjInitDecompress");
    try {
      int status =
          LIB.callInt(
              "tjDecompress2",
              handle,
              MemoryUtil.memAddress(file),
              file.limit(),
              pixels.address(),
              pixels.width(),
              pixels.stride(),
              pixels.height(),
              format,
              flags | TJFLAG_LIMITSCANS);
      return status == 0 ? null : LIB.callText("tjGetErrorStr2", handle);
    } finally {
      LIB.call("tjDestroy", handle);
    }
  }
}
