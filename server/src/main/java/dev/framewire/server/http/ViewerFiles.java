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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The viewer's page and its files, from the jar. Thread-safe. */
final class ViewerFiles {
  private static final Pattern PATH = Pattern.compile("/(viewer/[a-z0-9-]+\\.(js|css|svg|glb))?");
  private static final Map<String, String> TYPES =
      Map.of(
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "glb", "model/gltf-binary");

  /** With trusted types and no policy, the browser refuses to parse any string as markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
  private record File(byte[] bytes, String tag) {}

  private final Map<String, File> files = new ConcurrentHashMap<>();

  /**
   * The response for a path, if that is one of the files. It may block.
   *
   * @param knownTags the request's {@code If-None-Match}
   */
  Optional<FullHttpResponse> response(String path, @Nullable String knownTags) {
    Matcher match = PATH.matcher(path);
    if (!match.matches()) {
      return Optional.empty();
    }
    boolean page = match.group(1) == null;
    String type = page ? "text/html; charset=utf-8" : TYPES.getOrDefault(match.group(2), "");
    return Optional.ofNullable(
            files.computeIfAbsent(page ? "viewer/index.html" : match.group(1), ViewerFiles::read))
        .map(file -> response(file, type, knownTags != null && knownTags.contains(file.tag())));
  }

  private static FullHttpResponse response(File file, String type, boolean known) {
    FullHttpResponse response =
        Exchange.response(known ? 304 : 200, type, known ? new byte[0] : file.bytes());
    response
        .headers()
        .set("Content-Length", file.bytes().length)
        .set("ETag", file.tag())
        .set("Cache-Control", "no-cache")
        .set("Content-Security-Policy", POLICY)
        .set("Cross-Origin-Resource-Policy", "same-origin")
        .set("Referrer-Policy", "same-origin");
    return response;
  }

  private static @Nullable File read(String name) {
    try (InputStream in = ViewerFiles.class.getResourceAsStream(name)) {
      if (in == null) {
        return null;
      }
      byte[] bytes = in.readAllBytes();
      return new File(
          bytes, '"' + HexFormat.of().formatHex(Digest.newHash().digest(bytes), 0, 12) + '"');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
