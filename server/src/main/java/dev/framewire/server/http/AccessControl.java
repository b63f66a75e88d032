package dev.framewire.server.http;

import dev.framewire.server.access.Identity;
import dev.framewire.server.access.Tls;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.http.ModelApi.ModelRequest;
import dev.framewire.server.source.SourceScope;
import io.netty.handler.ssl.SslHandler;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** Checks TLS, tokens, signed links and origins, for every route but the probes. Thread-safe. */
final class AccessControl {
  private final HttpOptions options;
  private final Origins origins;

  AccessControl(String bind, HttpOptions options) {
    this.options = options;
    origins = new Origins(bind, options);
  }

  Origins origins() {
    return origins;
  }

  /** Refuses a connection that is less secure than the server's flags ask. */
  void checkConnection(Exchange exchange) {
    Tls tls = options.tls();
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
  Identity identify(@Nullable String authorization) {
    Identity identity = options.tokens().identify(authorization);
    return needsLinks() ? new Identity(identity.tenant(), SourceScope.NONE) : identity;
  }

  /** Authenticates a POST. */
  Identity upload(Exchange exchange) {
    origins.check(exchange, false);
    return identify(exchange.header("Authorization"));
  }

  /** Authenticates a GET of {@code route + NAME/PATH}, by its signature or else its token. */
  ModelRequest model(Exchange exchange, RequestTarget target, String route) {
    Identity identity = Identity.ANONYMOUS;
    String cacheControl;
    if (target.isSigned() || needsLinks()) {
      origins.check(exchange, true);
      cacheControl = cacheControl("public", options.urlKeys().verify(target.sent(), Instant.now()));
    } else {
      origins.checkRead(exchange);
      identity = identify(exchange.header("Authorization"));
      boolean open =
          identity.tenant().isEmpty() && (options.tls() == null || !options.tls().isMutual());
      cacheControl = cacheControl(open ? "public" : "private", Long.MAX_VALUE);
    }
    return new ModelRequest(
        identity, target.pathAfter(route), new RenderQuery(target.options()), cacheControl);
  }

  /** Verifies a viewer's link. */
  ViewerLink link(RequestTarget link) {
    long secondsLeft = options.urlKeys().verify(link.sent(), Instant.now());
    if (!link.rawPath().startsWith(ViewerLink.ROUTE)) {
      throw denied("link", link.rawPath(), "a viewer's link, to " + ViewerLink.ROUTE + "NAME/PATH");
    }
    return new ViewerLink(
        link.pathAfter(ViewerLink.ROUTE), new RenderQuery(link.options()), secondsLeft);
  }

  /** Authenticates a GET with a viewer's link, and the options of the still that it asks for. */
  ModelRequest still(Exchange exchange, RequestTarget signed, Map<String, List<String>> wanted) {
    origins.check(exchange, true);
    ViewerLink link = link(signed);
    var query = new RenderQuery(wanted);
    link.check(query, exchange.connection().engine().limits());
    return new ModelRequest(
        new Identity("", link.scope()),
        link.path(),
        query,
        cacheControl("public", link.secondsLeft()));
  }

  /** With keys and no tokens, a signature would mean nothing if it could be left off. */
  private boolean needsLinks() {
    return options.urlKeys().areInUse() && !options.tokens().areRequired();
  }

  private String cacheControl(String audience, long secondsLeft) {
    return audience + ", max-age=" + Math.min(options.cacheSeconds(), secondsLeft);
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
