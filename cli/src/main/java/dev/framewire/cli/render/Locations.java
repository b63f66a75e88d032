package dev.framewire.cli.render;

import dev.framewire.internal.ViewOptions;
import dev.framewire.server.source.Bucket;
import java.nio.file.Path;

/**
 * The places that are not local files: {@code -} for standard input or output, and {@code s3://}.
 * So that outputs are named by one set of rules, a place in a bucket is also held as the relative
 * path {@code s3:/BUCKET/KEY}, which is what {@link Path#of} makes of its URL.
 */
final class Locations {
  static final String STANDARD_STREAM = "-";

  private static final String SCHEME = "s3:";

  private Locations() {}

  static boolean isStandardStream(Path path) {
    return path.toString().equals(STANDARD_STREAM);
  }

  static boolean isInBucket(Path path) {
    return path.startsWith(SCHEME) && path.getNameCount() > 1;
  }

  /** The path as a user would write it. */
  static String text(Path path) {
    return isInBucket(path)
        ? SCHEME + "//" + path.subpath(1, path.getNameCount())
        : path.toString();
  }

  /** True for a bucket's top, and for a prefix that ends with a slash. */
  static boolean isBucketFolder(String text) {
    return Bucket.isLocation(text) && (text.endsWith("/") || key(text).isEmpty());
  }

  /** {@code s3://BUCKET}. */
  static String bucket(String url) {
    int slash = url.indexOf('/', SCHEME.length() + 2);
    return slash < 0 ? url : url.substring(0, slash);
  }

  static String key(String url) {
    return url.substring(Math.min(url.length(), bucket(url).length() + 1));
  }

  /** Throws an {@link IllegalArgumentException} for any URL but a bucket's. */
  static void checkNoUrl(String name, String text) {
    if (Bucket.isLocation(text)) {
      if (!bucket(text).matches("s3://[A-Za-z0-9][A-Za-z0-9._-]*")) {
        throw ViewOptions.invalid(name, text, "s3://BUCKET/ or s3://BUCKET/PATH");
      }
    } else if (text.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*")) {
      throw ViewOptions.invalid(
          name,
          text,
          name.equals("input")
              ? "a file, a folder or s3://; Framewire fetches no other URL, so download it first, or pipe it in with curl URL | framewire render -"
              : "a path or s3://, and no other URL");
    }
  }
}
