package dev.framewire.server.asset;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Pattern;

/**
 * Names a file by its content. Always valid.
 *
 * @param sha256 64 lower-case hexadecimal digits
 */
public record Digest(String sha256, long size) {
  private static final Pattern HEX = Pattern.compile("[0-9a-f]{64}");

  public Digest {
    if (!HEX.matcher(sha256).matches()) {
      throw Failure.invalid("sha256", Text.quote(sha256), "64 lower-case hexadecimal digits");
    }
    if (size < 0) {
      throw Failure.invalid("size", Long.toUnsignedString(size), "the file's length in bytes");
    }
  }

  /** Reads what {@link #toString} has written. */
  public static Digest parse(String text) {
    int slash = text.indexOf('/');
    return new Digest(text.substring(0, slash), Long.parseLong(text.substring(slash + 1)));
  }

  /** A new SHA-256. */
  public static MessageDigest newHash() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  @Override
  public String toString() {
    return sha256 + "/" + size;
  }
}
