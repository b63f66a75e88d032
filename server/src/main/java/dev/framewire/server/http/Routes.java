package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.schedule.Caller;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gives each request to its route, on Netty's threads. Thread-safe. */
final class Routes {
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String METRICS = "text/plain; version=0.0.4; charset=utf-8";
  private static final List<HttpMethod> READ = List.of(HttpMethod.GET, HttpMethod.HEAD);

  /** The start of an absolute-form target, which RFC 9112 requires servers to accept. */
  private static final Pattern AUTHORITY = Pattern.compile("^https?://[^/?]*");

  private final Engine engine;
  private final AccessControl gate;
  private final Supplier<String> metrics;
  private final Executor pages;
  private final ViewerFiles viewer = new ViewerFiles();

  /** {@code pages} makes the responses that may block. */
  Routes(Engine engine, AccessControl gate, Supplier<String> metrics, Executor pages) {
    this.engine = engine;
    this.gate = gate;
    this.metrics = metrics;
    this.pages = pages;
  }

  void serve(Exchange exchange) {
    try {
      Throwable malformed = exchange.request().decoderResult().cause();
      if (malformed == null) {
        route(exchange, target(exchange.request()));
      } else {
        refuseMalformed(exchange, malformed);
      }
    } catch (Failure refusal) {
      engine.calls().refused(exchange.id(), refusal);
      exchange.answer(Problems.response(refusal, exchange.id()));
    }
  }

  private void route(Exchange exchange, QueryStringDecoder target) {
    String path = target.rawPath();
    switch (path) {
      case "/healthz" -> only(READ, exchange, () -> probe(exchange, engine.isLive(), "not live"));
      case "/readyz" -> only(READ, exchange, () -> probe(exchange, engine.isReady(), "not ready"));
      case "/metrics" ->
          only(
              READ,
              exchange,
              () ->
                  page(
                      exchange,
                      () -> Exchange.response(200, METRICS, metrics.get().getBytes(UTF_8))));
      default -> {
        gate.checkConnection(exchange);
        routeGuarded(exchange, target);
      }
    }
  }

  private void routeGuarded(Exchange exchange, QueryStringDecoder target) {
    String path = target.rawPath();
    switch (path) {
      case "/v1/render" -> only(List.of(HttpMethod.POST), exchange, () -> render(exchange, target));
      case "/viewer/stream" ->
          only(List.of(HttpMethod.GET), exchange, () -> ViewerSocket.start(exchange, gate));
      default -> page(exchange, () -> file(exchange, path));
    }
  }

  private FullHttpResponse file(Exchange exchange, String path) {
    FullHttpResponse file = viewer.response(path, exchange.header("If-None-Match")).orElse(null);
    if (file == null) {
      Failure unknown =
          Failure.invalid("path", path, "/v1/render, /healthz, /readyz, /metrics or /");
      return Problems.response(404, unknown, exchange.id());
    }
    return READ.contains(exchange.request().method()) ? file : wrongMethod(READ, exchange);
  }

  private void render(Exchange exchange, QueryStringDecoder target) {
    gate.checkOrigin(exchange);
    Caller caller = gate.caller(exchange, exchange.header("Authorization"));
    RenderExchange.start(exchange, caller, RenderQuery.of(target));
  }

  private static void probe(Exchange exchange, boolean passes, String otherwise) {
    byte[] body = ((passes ? "ok" : otherwise) + "\n").getBytes(UTF_8);
    exchange.answer(Exchange.response(passes ? 200 : 503, TEXT, body));
  }

  private void page(Exchange exchange, Supplier<FullHttpResponse> maker) {
    CompletableFuture.supplyAsync(maker, pages)
        .exceptionally(thrown -> Problems.response(Failure.of(thrown), exchange.id()))
        .thenAcceptAsync(exchange::answer, exchange.connection()::execute);
  }

  private static void only(List<HttpMethod> methods, Exchange exchange, Runnable route) {
    if (methods.contains(exchange.request().method())) {
      route.run();
    } else {
      exchange.answer(wrongMethod(methods, exchange));
    }
  }

  private static FullHttpResponse wrongMethod(List<HttpMethod> methods, Exchange exchange) {
    HttpMethod method = exchange.request().method();
    String allowed = methods.stream().map(HttpMethod::name).collect(Collectors.joining(", "));
    FullHttpResponse response =
        Problems.response(405, Failure.invalid("method", method, allowed), exchange.id());
    response.headers().set("Allow", allowed);
    return response;
  }

  /** The decoder's own message is left out, since it may quote a header with a secret. */
  private static void refuseMalformed(Exchange exchange, Throwable cause) {
    int status =
        cause instanceof TooLongHttpLineException
            ? 414
            : cause instanceof TooLongHttpHeaderException ? 431 : 400;
    Failure failure =
        Failure.invalid("request", status == 400 ? "malformed" : "too long a head", "HTTP/1.1");
    exchange.answer(Problems.response(status, failure, exchange.id()));
  }

  private static QueryStringDecoder target(HttpRequest request) {
    // curl sends a name's UTF-8 bytes unescaped, and Netty reads each byte as a character.
    String uri = new String(request.uri().getBytes(ISO_8859_1), UTF_8);
    return new QueryStringDecoder(
        AUTHORITY.matcher(uri).replaceFirst(""), UTF_8, true, Integer.MAX_VALUE, true);
  }
}
