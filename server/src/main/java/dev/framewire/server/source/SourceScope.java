package dev.framewire.server.source;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The parts of the sources that a caller may read.
 *
 * @param prefixes each is {@code NAME/} or {@code NAME/PATH/}, or empty for everything
 */
public record SourceScope(List<String> prefixes) {
  public static final SourceScope ALL = new SourceScope(List.of(""));
  public static final SourceScope NONE = new SourceScope(List.of());

  /** Each prefix is a source's name, a folder in it or a file. It matches whole path segments. */
  public static SourceScope of(Collection<String> prefixes) {
    return new SourceScope(
        prefixes.stream().map(prefix -> prefix.endsWith("/") ? prefix : prefix + "/").toList());
  }

  public boolean allows(SourcePath path) {
    return covers(path + "/");
  }

  /** What either allows. */
  public SourceScope or(SourceScope other) {
    return new SourceScope(Stream.concat(prefixes.stream(), other.prefixes.stream()).toList());
  }

  /** What both allow. */
  public SourceScope and(SourceScope other) {
    return new SourceScope(
        Stream.concat(
                prefixes.stream().filter(other::covers),
                other.prefixes.stream().filter(this::covers))
            .toList());
  }

  private boolean covers(String folder) {
    return prefixes.stream().anyMatch(folder::startsWith);
  }
}
