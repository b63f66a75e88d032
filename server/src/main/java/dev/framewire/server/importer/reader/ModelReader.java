package dev.framewire.server.importer.reader;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Zip;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Detects and reads one format. To add a format, implement this and list it in {@code
 * ModelReaders}. One instance serves every import, on any thread, so it holds no state.
 */
public interface ModelReader {
  /** How well a file's content fits a format, from worst to best. */
  enum Match {
    NONE,
    /** Nothing rules the format out. Counts only if the file's extension agrees. */
    POSSIBLE,
    /** Some line looks like the format, but another format could hold that line too. */
    WEAK,
    /** The file starts as the format does. */
    LIKELY,
    /** No other reader need be asked. */
    CERTAIN;

    /** This match if the condition holds, and else none. */
    public Match when(boolean condition) {
      return condition ? this : NONE;
    }
  }

  Format format();

  /**
   * False if a program that the format needs is missing. Files are still detected, so that the
   * error can name it.
   */
  default boolean isAvailable() {
    return true;
  }

  /**
   * Judges a file that is not empty and is no zip. Must be quick, and must not throw.
   *
   * @param head the first 32 KiB as text, one character a byte, without leading white space
   */
  Match detect(ByteBuffer bytes, String head);

  /**
   * If the zip is this format's own package, the name of the entry to read; else null. The other
   * entries become that entry's side files.
   */
  default @Nullable String rootEntry(Zip zip, Budget budget) {
    return null;
  }

  /** Adds the model to an empty scene, which is validated and repaired afterwards. */
  void read(ModelInput input, SceneBuilder scene);
}
