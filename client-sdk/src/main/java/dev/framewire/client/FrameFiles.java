package dev.framewire.client;

import java.nio.file.Path;

/**
 * Names the files of a job whose number of frames the server decides, as with {@link
 * View#withPlay}.
 */
@FunctionalInterface
public interface FrameFiles {
  /** The file for frame {@code index} of {@code count}. */
  Path file(int index, int count);
}
