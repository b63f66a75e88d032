package dev.framewire.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bearer tokens that the server takes. Each is a tenant. Thread-safe. */
public final class Tokens {
  private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);
  private static final String SCHEME = "Bearer ";
  private static final Pattern TOKEN = Pattern.compile("[!-~]+");

  private final @Nullable Path file;

  /** Hashes, so that the time of a lookup tells nothing of a token. Null lets everyone in. */
  private volatile @Nullable Set<String> tenants;

  private String lastError = "";

  private Tokens(@Nullable Path file, @Nullable Set<String> tenants) {
    this.file = file;
    this.tenants = tenants;
  }

  /** Everyone may call, as one tenant. */
  public static Tokens none() {
    return new Tokens(null, null);
  }

  public static Tokens of(String token) {
    return new Tokens(null, Set.of(tenantOf(token)));
  }

  /** One token to a line. Blank lines and lines that start with {@code #} are ignored. */
  public static Tokens from(Path file) {
    Set<String> tenants = read(file);
    if (tenants.isEmpty()) {
      throw Failure.invalid("token-file", file, "a file with at least one token");
    }
    return new Tokens(file, tenants);
  }

  public boolean areRequired() {
    return tenants != null;
  }

  /** The tenant of an {@code Authorization} header. Throws if it is missing or unknown. */
  public String tenant(@Nullable String authorization) {
    Set<String> known = tenants;
    if (known == null) {
      return "";
    }
    if (authorization == null
        || !authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw new Failure(Reason.UNAUTHENTICATED, "this server needs a bearer token");
    }
    String tenant = tenantOf(authorization.substring(SCHEME.length()).strip());
    if (!known.contains(tenant)) {
      throw new Failure(Reason.UNAUTHENTICATED, "the bearer token is unknown");
    }
    return tenant;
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

  private static Set<String> read(Path file) {
    String text = new String(SecretFile.read("token-file", file), UTF_8).replace("\uFEFF", "");
    List<String> lines = text.lines().map(String::strip).toList();
    Set<String> tenants = new HashSet<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!TOKEN.matcher(line).matches()) {
        throw Failure.invalid("token-file", file + ", line " + (i + 1), "ASCII with no spaces");
      }
      tenants.add(tenantOf(line));
    }
    return tenants;
  }

  private static String tenantOf(String token) {
    return HexFormat.of().formatHex(Digest.newHash().digest(token.getBytes(UTF_8)));
  }
}
