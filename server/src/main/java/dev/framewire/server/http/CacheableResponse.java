package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.internal.Version;
import dev.framewire.server.asset.Digest;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Answers a GET or HEAD as RFC 9110 says: entity tags, conditional requests and byte ranges. */
final class CacheableResponse {
  private static final Pattern RANGE =
      Pattern.compile("bytes=(?:(\\d{1,18})-(\\d{1,18})?|-(\\d{1,18}))");

  private CacheableResponse() {}

  /** The entity tag of what this release makes of a request, whose files have this fingerprint. */
  static String tag(com.google.protobuf.Message request, String fingerprint) {
    MessageDigest hash = Digest.newHash();
    hash.update((Version.get() + request.getClass().getName() + fingerprint).getBytes(UTF_8));
    return '"' + HexFormat.of().formatHex(hash.digest(request.toByteArray()), 0, 16) + '"';
  }

  static boolean clientHas(CallExchange request, String tag) {
    String known = String.join(",", request.exchange.request().headers().getAll("If-None-Match"));
    return known.contains(tag) || known.equals("*");
  }

  /** Sends all or part of the body, or 304 if that is null. */
  static void send(
      CallExchange request, String tag, String cacheControl, @Nullable ByteBuffer whole) {
    ResponseStream response = request.response();
    HttpHeaders headers = response.headers().set("ETag", tag).set("Cache-Control", cacheControl);
    if (whole == null) {
      response.send(HttpResponseStatus.NOT_MODIFIED, ByteBuffer.allocate(0));
      return;
    }
    int size = whole.remaining();
    headers.set("Accept-Ranges", "bytes");
    Matcher range = RANGE.matcher(String.valueOf(request.exchange.header("Range")));
    if (!range.matches()
        || !tag.equals(Objects.requireNonNullElse(request.exchange.header("If-Range"), tag))) {
      response.send(HttpResponseStatus.OK, whole);
      return;
    }
    long first =
        range.group(1) == null
            ? Math.max(0, size - Long.parseLong(range.group(3)))
            : Long.parseLong(range.group(1));
    long last =
        range.group(2) == null ? size - 1 : Math.min(size - 1, Long.parseLong(range.group(2)));
    if (first > last) {
      headers
          .set("Content-Range", "bytes */" + size)
          .set("Cache-Control", "no-store")
          .remove("Content-Type");
      response.send(HttpResponseStatus.REQUESTED_RANGE_NOT_SATISFIABLE, ByteBuffer.allocate(0));
    } else {
      headers.set("Content-Range", "bytes " + first + "-" + last + "/" + size);
      response.send(
          HttpResponseStatus.PARTIAL_CONTENT, whole.slice((int) first, (int) (last - first + 1)));
    }
  }
}
