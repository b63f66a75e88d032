package dev.framewire.client;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Supplies the side files of a model that is not in an ordinary folder, such as one in a database
 * or a bucket. It is called by one thread at a time, during the call that needs the file.
 */
@FunctionalInterface
public interface SideFileLoader {
  /**
   * A local file with the content, or empty if there is none. It must last as long as the scene is
   * used.
   *
   * @param name as the model's author wrote it, with {@code /} as the separator. It is untrusted:
   *     it may start with {@code ../} or be absolute, and the SDK sends whatever is returned.
   */
  Optional<Path> load(String name);
}
