package dev.framewire.server.render.device;

import dev.framewire.server.transfer.Upload;
import org.jspecify.annotations.Nullable;

/**
 * A recipe for something that frames need on a device: geometry, a texture, a program.
 *
 * <p>It is its own cache key. Equal recipes give the same result, which is loaded once, shared by
 * the device's workers, and deleted under the budget when no frame holds it.
 */
public interface Resource<T> {
  /** The model or environment that this goes with, or null if all share it. */
  @Nullable Object owner();

  /** About how much device memory it will take, so that limits apply before any work. */
  long estimatedBytes();

  /** Does the work, on a CPU thread. Several resources load side by side. */
  T load(Upload upload);
}
