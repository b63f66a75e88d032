package dev.framewire.server.http;

import dev.framewire.server.access.Tls;
import dev.framewire.server.access.Tokens;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.engine.schedule.Caller;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** Checks TLS, tokens and origins, for every route but the probes and the metrics. Thread-safe. */
final class AccessControl {
  /** Names that nobody can register: those with no dot, and those under a reserved ending. */
  private static final Pattern PRIVATE_NAME =
      Pattern.compile("[^.]+|.*\\.(localhost|local|internal|home\\.arpa)");

  private final InetSocketAddress address;
  private final Tokens tokens;
  private final @Nullable Tls tls;

  AccessControl(InetSocketAddress address, Tokens tokens, @Nullable Tls tls) {
    this.address = address;
    this.tokens = tokens;
    this.tls = tls;
  }

  /** Refuses a connection that is less secure than the server's flags ask. */
  void checkConnection(Exchange exchange) {
    if (tls == null) {
      return;
    }
    SslHandler ssl = exchange.channel().pipeline().get(SslHandler.class);
    if (ssl == null) {
      throw denied("scheme", "http", "https, since this server has a certificate");
    }
    if (tls.isMutual() && !hasCertificate(ssl)) {
      throw denied("client certificate", "none", "one from an authority that this server trusts");
    }
  }

  /** Authenticates a request. Throws if its token is missing or unknown. */
  Caller caller(Exchange exchange, @Nullable String authorization) {
    var peer = (InetSocketAddress) exchange.channel().remoteAddress();
    return new Caller(tokens.tenant(authorization), peer.getHostString(), peer);
  }

  /** Refuses cross-origin requests. Browsers send Origin with every POST and WebSocket. */
  void checkOrigin(Exchange exchange) {
    String site = exchange.header("Sec-Fetch-Site");
    String origin = exchange.header("Origin");
    if (origin == null) {
      if (site != null && !site.equals("same-origin") && !site.equals("none")) {
        throw denied("Sec-Fetch-Site", site, "same-origin");
      }
      return;
    }
    String host = String.valueOf(exchange.header("Host")).toLowerCase(Locale.ROOT);
    // A proxy may have ended TLS, so a plain port cannot tell the page's scheme.
    boolean secure = isOrigin(origin, "https", 443, host);
    boolean same = secure || (tls == null && isOrigin(origin, "http", 80, host));
    if (!same || (site != null && !site.equals("same-origin"))) {
      throw denied("Origin", origin, "this server's own, " + Text.quote(host));
    }
    // DNS rebinding: any site can point its own name at this server, and is then the same origin.
    // It gets no token that way, and this server shows no certificate for that name.
    if (!secure && !tokens.areRequired() && !isPrivate(host)) {
      throw denied(
          "Host",
          host,
          "localhost, an IP address or a private name, since this server has neither --token-file"
              + " nor https");
    }
  }

  private static boolean isOrigin(String origin, String scheme, int usualPort, String host) {
    String own = scheme + "://" + host;
    return own.equalsIgnoreCase(origin) || own.equalsIgnoreCase(origin + ":" + usualPort);
  }

  private boolean isPrivate(String host) {
    String name = host.replaceFirst(":\\d+$", "");
    return PRIVATE_NAME.matcher(name).matches()
        || name.equalsIgnoreCase(address.getHostString())
        || NetUtil.isValidIpV4Address(name)
        || NetUtil.isValidIpV6Address(name);
  }

  private static boolean hasCertificate(SslHandler ssl) {
    try {
      return ssl.engine().getSession().getPeerCertificates().length > 0;
    } catch (SSLPeerUnverifiedException e) {
      return false;
    }
  }

  private static Failure denied(String field, String value, String expected) {
    return Failure.expected(Reason.PERMISSION_DENIED, field, value, expected);
  }
}
