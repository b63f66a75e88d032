package dev.framewire.server.http;

import dev.framewire.server.access.Tls;
import dev.framewire.server.access.Tokens;
import dev.framewire.server.access.UrlKeys;
import dev.framewire.server.base.Failure;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the HTTP port, and for how long its pictures may be cached.
 *
 * @param origins other sites that may call the server, from {@link #origin}
 */
public record HttpOptions(
    Tokens tokens, @Nullable Tls tls, UrlKeys urlKeys, Set<String> origins, long cacheSeconds) {
  private static final Pattern ORIGIN =
      Pattern.compile("\\*|https?://([a-z0-9._-]+|\\[[0-9a-f:.]+])(:\\d{1,5})?");

  /** An origin as browsers write it, or {@code *}. Throws if the text is none. */
  public static String origin(String text) {
    String origin =
        text.strip()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("/$", "")
            .replaceFirst("^(http://.*):80$|^(https://.*):443$", "$1$2");
    if (!ORIGIN.matcher(origin).matches()) {
      throw Failure.invalid(
          "allow-origin", text, "a scheme and a host with no path, such as https://shop.example");
    }
    return origin;
  }
}
