package dev.framewire.server.http;

import dev.framewire.server.asset.Digest;
import io.netty.handler.codec.http.FullHttpResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The viewer's page and scripts, and the OpenAPI document. Thread-safe. */
final class StaticFiles {
  private static final Pattern PATH = Pattern.compile("/(viewer/[a-z0-9-]+\\.(js|css|svg|glb))");
  private static final String OPEN_API = "openapi.json";
  private static final Map<String, String> ROUTES =
      Map.of(
          "/",
          "viewer/index.html",
          "/v1/viewer.js",
          "viewer/embed.js",
          "/v1/openapi.json",
          OPEN_API);
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "json",
          "application/json",
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml",
          "glb",
          "model/gltf-binary");

  /** With trusted types and no policy, the browser refuses to parse any string as markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
  private record File(byte[] bytes, String tag) {}

  private final Map<String, File> files = new ConcurrentHashMap<>();

  /** The response for a path, if that is one of the files. It may block. */
  Optional<FullHttpResponse> response(String path, Exchange exchange) {
    String name = PATH.matcher(path).matches() ? path.substring(1) : ROUTES.get(path);
    if (name == null) {
      return Optional.empty();
    }
    String type = TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), "");
    String known = String.valueOf(exchange.header("If-None-Match"));
    return Optional.ofNullable(files.computeIfAbsent(name, StaticFiles::read))
        .map(file -> response(file, type, known.contains(file.tag()), exchange.hasCors()));
  }

  private static FullHttpResponse response(File file, String type, boolean known, boolean shared) {
    FullHttpResponse response =
        Exchange.response(known ? 304 : 200, type, known ? new byte[0] : file.bytes());
    response
        .headers()
        .set("Content-Length", file.bytes().length)
        .set("ETag", file.tag())
        .set("Cache-Control", "no-cache")
        .set("Content-Security-Policy", POLICY)
        .set("Cross-Origin-Resource-Policy", shared ? "cross-origin" : "same-origin")
        .set("Referrer-Policy", "same-origin");
    return response;
  }

  private static @Nullable File read(String name) {
    try (InputStream in = StaticFiles.class.getResourceAsStream(name)) {
      if (in == null) {
        return null;
      }
      byte[] bytes = name.equals(OPEN_API) ? OpenApi.document() : in.readAllBytes();
      return new File(
          bytes, '"' + HexFormat.of().formatHex(Digest.newHash().digest(bytes), 0, 12) + '"');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
