package dev.framewire.server.http;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import io.netty.util.NetUtil;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which web pages may use the server: its own, and the allowed origins. Thread-safe. */
final class Origins {
  /** Names that nobody can register: those with no dot, and those under a reserved ending. */
  private static final Pattern PRIVATE_NAME =
      Pattern.compile("[^.]+|.*\\.(localhost|local|internal|svc|home\\.arpa)");

  private static final Pattern REFERRER = Pattern.compile("(https?://[^/?#]+).*");

  private final String bind;
  private final HttpOptions options;

  Origins(String bind, HttpOptions options) {
    this.bind = bind;
    this.options = options;
  }

  /** Has the response tell the browser that an allowed origin may read it. */
  void addCors(Exchange exchange) {
    if (!options.origins().isEmpty()) {
      String origin = exchange.header("Origin");
      exchange.setCors(isAllowed(origin) ? origin : null);
    }
  }

  /**
   * Refuses a request from any other page. Browsers send Origin with every POST and WebSocket, and
   * with a GET whose response another site's script could read.
   *
   * @param signed true if the request has a signed link, which any page may show in an image
   */
  void check(Exchange exchange, boolean signed) {
    String site = exchange.header("Sec-Fetch-Site");
    String origin = exchange.header("Origin");
    if (origin == null) {
      if (!signed
          && site != null
          && !site.equals("same-origin")
          && !site.equals("none")
          && !mayShow(exchange)) {
        throw denied("Sec-Fetch-Site", site, "same-origin, a signed link or an --allow-origin");
      }
      return;
    }
    if (isAllowed(origin)) {
      return;
    }
    String host = host(exchange);
    // A proxy may have ended TLS, so a plain port cannot tell the page's scheme.
    boolean secure = isOrigin(origin, "https", 443, host);
    boolean same = secure || (options.tls() == null && isOrigin(origin, "http", 80, host));
    if (!same || (site != null && !site.equals("same-origin"))) {
      throw denied(
          "Origin", origin, "this server's own, " + Text.quote(host) + ", or an --allow-origin");
    }
    if (!secure && !signed) {
      checkHost(host);
    }
  }

  /** As {@link #check}, for an unsigned GET, which has no Origin if it is from the same one. */
  void checkRead(Exchange exchange) {
    check(exchange, false);
    // No script can set these. Browsers send the second only over https, and proxies the third.
    boolean vouchedFor =
        Stream.of("Origin", "Sec-Fetch-Site", "Via")
            .anyMatch(name -> exchange.header(name) != null);
    String host = host(exchange);
    if (!vouchedFor
        && options.tls() == null
        && !isAllowed("http://" + host)
        && !isAllowed("https://" + host)) {
      checkHost(host);
    }
  }

  /**
   * DNS rebinding: any site can point its own name at this server, and is then the same origin. It
   * gets no token that way, and this server shows no certificate for that name.
   */
  private void checkHost(String host) {
    String name = host.replaceFirst(":\\d+$", "");
    boolean isPrivate =
        PRIVATE_NAME.matcher(name).matches()
            || name.equalsIgnoreCase(bind)
            || NetUtil.isValidIpV4Address(name)
            || NetUtil.isValidIpV6Address(name);
    if (!isPrivate && !options.tokens().areRequired()) {
      throw denied(
          "Host",
          host,
          "localhost, an IP address, a private name or an --allow-origin, since this server has neither --token-file nor https");
    }
  }

  /** True for an image or a video on an allowed page, and for a link that a person follows. */
  private boolean mayShow(Exchange exchange) {
    Matcher referrer = REFERRER.matcher(String.valueOf(exchange.header("Referer")));
    return options.origins().contains("*")
        || (referrer.matches() && isAllowed(referrer.group(1)))
        || "document".equals(exchange.header("Sec-Fetch-Dest"));
  }

  private boolean isAllowed(@Nullable String origin) {
    return origin != null
        && (options.origins().contains("*")
            || options.origins().contains(origin.toLowerCase(Locale.ROOT)));
  }

  private static String host(Exchange exchange) {
    return String.valueOf(exchange.header("Host")).toLowerCase(Locale.ROOT);
  }

  private static boolean isOrigin(String origin, String scheme, int usualPort, String host) {
    String own = scheme + "://" + host;
    return own.equalsIgnoreCase(origin) || own.equalsIgnoreCase(origin + ":" + usualPort);
  }

  private static Failure denied(String field, String value, String expected) {
    return Failure.expected(Reason.PERMISSION_DENIED, field, value, expected);
  }
}
