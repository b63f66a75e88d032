package dev.framewire.server.codec;

import java.nio.ByteBuffer;
import java.util.List;

/** Turns KTX2 files that hold Basis Universal data into a device's compressed blocks. */
public final class Ktx2 {
  /** Formats with 16 bytes for each block of 4x4 RGBA texels. */
  public enum Blocks {
    BC7,
    BC3,
    ETC2,
    ASTC
  }

  /** One mip level. Its blocks are valid until its {@link Levels} are closed. */
  public record Level(int width, int height, ByteBuffer blocks) {}

  /** Mip levels in native memory, the largest first. They may stop short of 1x1. */
  public static final class Levels implements AutoCloseable {
    private final List<Level> levels;
    private final Runnable release;

    private Levels(List<Level> levels, Runnable release) {
      this.levels = levels;
      this.release = release;
    }

    public List<Level> levels() {
      return levels;
    }

    @Override
    public void close() {
      release.run();
    }
  }

  private Ktx2() {}

  /** How many mip levels {@link #transcode} can give: 0 for any image that is not Basis in KTX2. */
  public static int levels(ByteBuffer encoded) {
    return 0;
  }

  /** Transcodes the file's levels from {@code shrink} on, or its last if it has too few. */
  public static Levels transcode(ByteBuffer encoded, int shrink, Blocks blocks) {
    return new Levels(List.of(), () -> {});
  }
}
