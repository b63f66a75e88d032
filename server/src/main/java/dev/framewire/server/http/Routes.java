package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.source.Sources;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Gives each request to its route, on Netty's threads. Thread-safe. */
final class Routes {
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String METRICS = "text/plain; version=0.0.4; charset=utf-8";
  private static final List<HttpMethod> READ = List.of(HttpMethod.GET, HttpMethod.HEAD);

  private static final List<HttpMethod> POST = List.of(HttpMethod.POST);
  private static final String RENDER = "/v1/render/";
  private static final String INSPECT = "/v1/inspect/";

  private final Engine engine;
  private final Sources sources;
  private final AccessControl access;
  private final Supplier<String> metrics;
  private final Executor pages;
  private final ModelApi models;
  private final StaticFiles files = new StaticFiles();

  /** {@code pages} makes the responses that may block. */
  Routes(
      Engine engine,
      Sources sources,
      AccessControl access,
      Supplier<String> metrics,
      Executor pages) {
    this.engine = engine;
    this.sources = sources;
    this.access = access;
    this.metrics = metrics;
    this.pages = pages;
    models = new ModelApi(engine, sources);
  }

  void serve(Exchange exchange) {
    try {
      Throwable malformed = exchange.request().decoderResult().cause();
      if (malformed == null) {
        route(exchange, RequestTarget.of(exchange.request().uri()));
      } else {
        refuseMalformed(exchange, malformed);
      }
    } catch (Failure refusal) {
      engine.calls().refused(exchange.id(), refusal);
      exchange.answer(Problems.response(refusal, exchange.id()));
    }
  }

  private void route(Exchange exchange, RequestTarget target) {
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
        access.checkConnection(exchange);
        routeGuarded(exchange, target);
      }
    }
  }

  private void routeGuarded(Exchange exchange, RequestTarget target) {
    access.origins().addCors(exchange);
    String path = target.rawPath();
    if (exchange.request().method().equals(HttpMethod.OPTIONS)
        && exchange.header("Origin") != null) {
      preflight(exchange);
    } else if (path.startsWith(RENDER)) {
      only(READ, exchange, () -> models.render(exchange, access.model(exchange, target, RENDER)));
    } else if (path.startsWith(INSPECT)) {
      only(READ, exchange, () -> models.inspect(exchange, access.model(exchange, target, INSPECT)));
    } else if (path.startsWith(ViewerLink.ROUTE)) {
      only(
          READ,
          exchange,
          () -> models.render(exchange, access.still(exchange, target, target.options())));
    } else {
      routeExact(exchange, target);
    }
  }

  private void routeExact(Exchange exchange, RequestTarget target) {
    switch (target.rawPath()) {
      case "/v1/render" ->
          only(
              POST,
              exchange,
              () ->
                  models.renderUpload(
                      exchange, access.upload(exchange), new RenderQuery(target.parameters())));
      case "/v1/inspect" ->
          only(
              POST,
              exchange,
              () ->
                  models.inspectUpload(
                      exchange, access.upload(exchange), new RenderQuery(target.parameters())));
      case "/viewer/render" ->
          only(READ, exchange, () -> models.render(exchange, still(exchange, target)));
      case "/viewer/inspect" ->
          only(READ, exchange, () -> models.inspect(exchange, still(exchange, target)));
      case "/viewer/stream" ->
          only(
              List.of(HttpMethod.GET),
              exchange,
              () -> ViewerSocket.start(exchange, target.link(), access, sources));
      default -> page(exchange, () -> file(exchange, target.rawPath()));
    }
  }

  /**
   * The element's own requests carry the link in a parameter, beside options that are not signed.
   */
  private ModelApi.ModelRequest still(Exchange exchange, RequestTarget target) {
    Map<String, List<String>> options = target.options();
    options.remove("link");
    return access.still(
        exchange, Objects.requireNonNullElse(target.link(), RequestTarget.of("")), options);
  }

  private void preflight(Exchange exchange) {
    access.origins().check(exchange, true);
    FullHttpResponse response = Exchange.response(200, TEXT, new byte[0]);
    response
        .headers()
        .set("Access-Control-Allow-Methods", "GET, HEAD, POST")
        .set(
            "Access-Control-Allow-Headers",
            "Authorization, Content-Type, If-None-Match, Range, X-Request-Id")
        .set("Access-Control-Max-Age", 7200);
    exchange.answer(response);
  }

  private FullHttpResponse file(Exchange exchange, String path) {
    FullHttpResponse file = files.response(path, exchange).orElse(null);
    if (file == null) {
      Failure unknown = Failure.invalid("path", path, "/, or one that /v1/openapi.json lists");
      return Problems.response(404, unknown, exchange.id());
    }
    return READ.contains(exchange.request().method()) ? file : wrongMethod(READ, exchange);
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
}
