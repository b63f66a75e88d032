package dev.framewire.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.source.SourceScope;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bearer tokens that the server takes. Each is a tenant. Thread-safe. */
public final class Tokens {
  private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);
  private static final String SCHEME = "Bearer ";
  private static final Pattern LINE = Pattern.compile("([!-~]+)(?:\\s+sources=(\\S*))?");

  private final @Nullable Path file;

  /** By hash, so that the time of a lookup tells nothing of a token. Null lets everyone in. */
  private volatile @Nullable Map<String, SourceScope> tenants;

  private String lastError = "";

  private Tokens(@Nullable Path file, @Nullable Map<String, SourceScope> tenants) {
    this.file = file;
    this.tenants = tenants;
  }

  /** Everyone may call, as one tenant. */
  public static Tokens none() {
    return new Tokens(null, null);
  }

  public static Tokens of(String token) {
    return new Tokens(null, Map.of(tenantOf(token), SourceScope.ALL));
  }

  /**
   * One token to a line, which {@code sources=PREFIX,PREFIX} may follow. Blank lines and lines that
   * start with {@code #} are ignored.
   */
  public static Tokens from(Path file) {
    Map<String, SourceScope> tenants = read(file);
    if (tenants.isEmpty()) {
      throw Failure.invalid("token-file", file, "a file with at least one token");
    }
    return new Tokens(file, tenants);
  }

  public boolean areRequired() {
    return tenants != null;
  }

  /** Authenticates an {@code Authorization} header. Throws if it is missing or unknown. */
  public Identity identify(@Nullable String authorization) {
    Map<String, SourceScope> known = tenants;
    if (known == null) {
      return Identity.ANONYMOUS;
    }
    if (authorization == null
        || !authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw new Failure(Reason.UNAUTHENTICATED, "this server needs a bearer token");
    }
    String tenant = tenantOf(authorization.substring(SCHEME.length()).strip());
    SourceScope scope = known.get(tenant);
    if (scope == null) {
      throw new Failure(Reason.UNAUTHENTICATED, "the bearer token is unknown");
    }
    return new Identity(tenant, scope);
  }

  /** Reads the file again. If that fails, the tokens stay as they are. */
  public synchronized void reload() {
    try {
      if (file != null) {
        tenants = read(file);
        lastError = "";
      }
    } catch (Failure e) {
      if (!lastError.equals(e.getMessage())) {
        lastError = e.getMessage();
        LOG.warn("the tokens stay as they were: {}", lastError);
      }
    }
  }

  private static Map<String, SourceScope> read(Path file) {
    String text = new String(SecretFile.read("token-file", file), UTF_8).replace("\uFEFF", "");
    List<String> lines = text.lines().map(String::strip).toList();
    Map<String, SourceScope> tenants = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      Matcher parts = LINE.matcher(line);
      SourceScope scope = parts.matches() ? scope(parts.group(2)) : null;
      if (scope == null) {
        throw Failure.invalid(
            "token-file",
            file + ", line " + (i + 1),
            "ASCII with no spaces, and then at most sources=PREFIX,PREFIX");
      }
      tenants.merge(tenantOf(parts.group(1)), scope, SourceScope::or);
    }
    return tenants;
  }

  /** The scope of a percent-encoded list, or null if that is malformed. */
  private static @Nullable SourceScope scope(@Nullable String prefixes) {
    if (prefixes == null) {
      return SourceScope.ALL;
    }
    try {
      return SourceScope.of(
          Stream.of(prefixes.split(",", -1))
              .filter(prefix -> !prefix.isEmpty())
              .map(prefix -> URLDecoder.decode(prefix.replace("+", "%2B"), UTF_8))
              .toList());
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static String tenantOf(String token) {
    return HexFormat.of().formatHex(Digest.newHash().digest(token.getBytes(UTF_8)));
  }
}
