package dev.framewire.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.internal.ViewOptions;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Makes expiring links to models in a server's sources, which work with no token. It needs one of
 * the keys of {@code serve --url-key-file}, and no connection. Immutable and thread-safe.
 *
 * <pre>{@code
 * LinkSigner signer = LinkSigner.of("https://render.example.com", Path.of("url-keys"));
 * URI picture = signer.render("shop/chair.glb", Map.of("size", "256"), expiry);
 * }</pre>
 */
public final class LinkSigner {
  private static final String ALGORITHM = "HmacSHA256";

  private final String base;
  private final SecretKeySpec key;

  private LinkSigner(String base, byte[] key) {
    if (!base.isEmpty() && !base.matches("(?i)https?://[a-z0-9._:\\[\\]-]+(/[\\w.~%/-]*)?")) {
      throw ViewOptions.invalid("base URL", base, "http://HOST[:PORT] or https://HOST[:PORT]");
    }
    this.base = base.replaceAll("/+$", "");
    this.key = new SecretKeySpec(key, ALGORITHM);
  }

  /**
   * Signs with a key's bytes.
   *
   * @param baseUrl where visitors reach the server's HTTP port, or empty for links that start with
   *     {@code /v1/}
   * @throws IllegalArgumentException if the URL is malformed or the key is empty
   */
  public static LinkSigner of(String baseUrl, byte[] key) {
    return new LinkSigner(baseUrl, key);
  }

  /**
   * Signs with the first key of the server's key file.
   *
   * @throws FramewireException if the file cannot be read
   */
  public static LinkSigner of(String baseUrl, Path keyFile) {
    try {
      // ISO 8859-1 keeps every byte. The pattern is UTF-8's byte-order mark.
      String key =
          Files.readString(keyFile, ISO_8859_1)
              .replaceFirst("^\u00ef\u00bb\u00bf", "")
              .lines()
              .filter(line -> !line.isBlank())
              .findFirst()
              .orElseThrow(
                  () -> ViewOptions.invalid("key file", keyFile.toString(), "a key on a line"));
      return of(baseUrl, key.getBytes(ISO_8859_1));
    } catch (IOException e) {
      throw Errors.unreadable(keyFile, e);
    }
  }

  /**
   * A link to a picture or a clip. The same arguments give the same link, so round the expiry if a
   * cache is to share it.
   *
   * @param model {@code NAME/PATH}
   * @param options the query's render options, such as {@code size} to {@code 256x256}
   */
  public URI render(String model, Map<String, String> options, Instant expires) {
    return sign("render", model, options, expires);
  }

  /** A link to the model's description. */
  public URI inspect(String model, Map<String, String> options, Instant expires) {
    return sign("inspect", model, options, expires);
  }

  /** A link for the {@code src} of a {@code <framewire-viewer>}, which starts with the options. */
  public URI viewer(String model, Map<String, String> options, Instant expires) {
    return sign("view", model, options, expires);
  }

  private URI sign(String route, String model, Map<String, String> options, Instant expires) {
    var text = new StringBuilder("/v1/" + route);
    for (String part : SceneFiles.sourcePath("model", model).split("/", -1)) {
      if (part.isEmpty() || part.startsWith(".")) {
        throw ViewOptions.invalid(
            "model", model, "NAME/PATH, with no part that is empty or starts with a dot");
      }
      text.append('/').append(encode(part));
    }
    text.append('?');
    new TreeMap<>(options)
        .forEach(
            (name, value) -> {
              if (name.equals("expires") || name.equals("signature")) {
                throw ViewOptions.invalid("option", name, "the name of a render option");
              }
              text.append(encode(name)).append('=').append(encode(value)).append('&');
            });
    text.append("expires=").append(expires.getEpochSecond());
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key);
      return URI.create(
          base
              + text
              + "&signature="
              + HexFormat.of().formatHex(mac.doFinal(text.toString().getBytes(UTF_8))));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Leaves only RFC 3986's unreserved characters, so that no browser or proxy changes the signed
   * text.
   */
  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8)
        .replace("+", "%20")
        .replace("*", "%2A")
        .replace("%7E", "~");
  }
}
