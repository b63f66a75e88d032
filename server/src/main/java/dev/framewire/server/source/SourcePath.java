package dev.framewire.server.source;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A file in a source, which clients write as {@code NAME/PATH}. No part of it is empty or starts
 * with a dot, so it cannot leave the source or name a hidden file.
 */
public record SourcePath(String source, String path) {
  /** S3's limit on a key. */
  private static final int MAX_CHARS = 1024;

  /** Throws, with the field's name, if the text is no such path. */
  public static SourcePath parse(String field, String text) {
    SourcePath parsed = tryParse(text);
    if (parsed != null) {
      return parsed;
    }
    throw isHidden(text)
        ? Failure.expected(Reason.NOT_FOUND, field, text, "no part that starts with a dot")
        : Failure.invalid(field, text, "NAME/PATH: a source's name, and a file in it");
  }

  static @Nullable SourcePath tryParse(String text) {
    int slash = text.indexOf('/');
    boolean valid =
        slash > 0
            && text.length() - slash - 1 <= MAX_CHARS
            && !isHidden(text)
            && !text.endsWith("/")
            && !text.contains("//")
            && text.indexOf('\0') < 0;
    return valid ? new SourcePath(text.substring(0, slash), text.substring(slash + 1)) : null;
  }

  /** Some S3 servers take a backslash for a slash. */
  static boolean isHidden(String path) {
    return path.startsWith(".") || path.contains("/.") || path.contains("\\.");
  }

  @Override
  public String toString() {
    return source + "/" + path;
  }
}
