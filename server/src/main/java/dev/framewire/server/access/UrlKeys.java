package dev.framewire.server.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The keys of signed links. Thread-safe. */
public final class UrlKeys {
  private static final Logger LOG = LoggerFactory.getLogger(UrlKeys.class);
  private static final String FLAG = "url-key-file";
  private static final String HMAC = "HmacSHA256";
  private static final String BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";
  private static final Pattern LINK =
      Pattern.compile("(.*[?&]expires=(\\d{1,18}))&signature=([0-9a-fA-F]{64})", Pattern.DOTALL);

  private final @Nullable Path file;
  private volatile List<SecretKeySpec> keys;
  private String lastError = "";

  /** Reads one key from each line that is not blank. With no file, no link is valid. */
  public UrlKeys(@Nullable Path file) {
    this.file = file;
    keys = file == null ? List.of() : read(file);
    if (file != null && keys.isEmpty()) {
      throw Failure.invalid(FLAG, file, "a file with at least one key");
    }
  }

  public boolean areInUse() {
    return file != null;
  }

  /**
   * The seconds that a link has left. Throws if it is unsigned, altered or expired.
   *
   * @param link the path and query as they were sent, with a character for each byte
   */
  public long verify(String link, Instant now) {
    Matcher parts = LINK.matcher(link);
    if (!areInUse()) {
      throw denied("this server takes no signed links, since it has no --" + FLAG);
    }
    if (!parts.matches()) {
      throw denied("the link must end with expires=UNIX_SECONDS&signature=HEX");
    }
    byte[] text = parts.group(1).getBytes(ISO_8859_1);
    byte[] signature = HexFormat.of().parseHex(parts.group(3));
    if (keys.stream().noneMatch(key -> MessageDigest.isEqual(sign(key, text), signature))) {
      throw denied("the link's signature does not match: it was altered, or has another key");
    }
    long expires = Long.parseLong(parts.group(2));
    if (expires <= now.getEpochSecond()) {
      throw denied("the link expired at " + Instant.ofEpochSecond(expires));
    }
    return expires - now.getEpochSecond();
  }

  /** Reads the file again. If that fails, the keys stay as they are. */
  public synchronized void reload() {
    try {
      if (file != null) {
        keys = read(file);
        lastError = "";
      }
    } catch (Failure e) {
      if (!lastError.equals(e.getMessage())) {
        lastError = e.getMessage();
        LOG.warn("the keys stay as they were: {}", lastError);
      }
    }
  }

  /** Latin-1 keeps each line's bytes, whatever they are. */
  private static List<SecretKeySpec> read(Path file) {
    return new String(SecretFile.read(FLAG, file), ISO_8859_1)
        .replaceFirst("^" + BYTE_ORDER_MARK, "")
        .lines()
        .filter(line -> !line.isBlank())
        .map(line -> new SecretKeySpec(line.getBytes(ISO_8859_1), HMAC))
        .toList();
  }

  private static byte[] sign(SecretKeySpec key, byte[] text) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(key);
      return mac.doFinal(text);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has " + HMAC, e);
    }
  }

  private static Failure denied(String message) {
    return new Failure(Reason.PERMISSION_DENIED, message);
  }
}
