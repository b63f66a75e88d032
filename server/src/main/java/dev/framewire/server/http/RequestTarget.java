package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Failure;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A request's path and query.
 *
 * @param sent as they were sent, with a character for each byte, which is what a signature covers
 */
record RequestTarget(String sent) {
  /** The start of an absolute-form target, which RFC 9112 requires servers to accept. */
  private static final Pattern AUTHORITY = Pattern.compile("^https?://[^/?]*");

  private static final Set<String> SIGNING = Set.of("expires", "signature");

  static RequestTarget of(String uri) {
    return new RequestTarget(AUTHORITY.matcher(uri).replaceFirst(""));
  }

  /** The signed link in the {@code link} parameter, if there is one. */
  @Nullable RequestTarget link() {
    List<String> links = parameters().get("link");
    return links == null ? null : of(new String(links.get(0).getBytes(UTF_8), ISO_8859_1));
  }

  String rawPath() {
    return decoder().rawPath();
  }

  /** The decoded path after a route's prefix. */
  String pathAfter(String route) {
    try {
      return decoder().path().substring(route.length());
    } catch (IllegalArgumentException e) {
      throw Failure.invalid("path", rawPath(), "two hexadecimal digits after each %");
    }
  }

  boolean isSigned() {
    return !Collections.disjoint(parameters().keySet(), SIGNING);
  }

  /** The parameters, but for those that sign the link. The caller may change the map. */
  Map<String, List<String>> options() {
    var options = new LinkedHashMap<>(parameters());
    options.keySet().removeAll(SIGNING);
    return options;
  }

  Map<String, List<String>> parameters() {
    try {
      return decoder().parameters();
    } catch (IllegalArgumentException e) {
      throw Failure.invalid("query", "malformed", "two hexadecimal digits after each %");
    }
  }

  private QueryStringDecoder decoder() {
    // curl sends a name's UTF-8 bytes unescaped, and Netty reads each byte as a character.
    String uri = new String(sent.getBytes(ISO_8859_1), UTF_8);
    return new QueryStringDecoder(uri, UTF_8, true, Integer.MAX_VALUE, true);
  }
}
