package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.server.TestServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Requests to a test server's HTTP port. Headers are given as names and values in turn. */
public record TestHttp(TestServer server) {
  static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** A whole response. */
  public record Reply(HttpResponse<byte[]> response) {
    public int status() {
      return response.statusCode();
    }

    /** The body of a success. */
    public byte[] ok() {
      assertThat(status()).as(this::text).isEqualTo(200);
      return response.body();
    }

    public String text() {
      return new String(response.body(), UTF_8);
    }

    public JsonObject json() {
      return JsonParser.parseString(text()).getAsJsonObject();
    }

    /** Empty if there is none. */
    public String header(String name) {
      return response.headers().firstValue(name).orElse("");
    }

    public void assertProblem(int status, String reason, String cause) {
      assertThat(status()).as(this::text).isEqualTo(status);
      assertThat(header("Content-Type")).isEqualTo("application/problem+json");
      assertThat(json().get("reason").getAsString()).isEqualTo(reason);
      assertThat(json().get("detail").getAsString()).contains(cause);
    }
  }

  /** Signs a path whose query ends with {@code expires}, as the docs tell other programs to. */
  static String sign(String key, String text) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key.getBytes(UTF_8), "HmacSHA256"));
    return text + "&signature=" + HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
  }

  public Reply get(String target, String... headers) {
    return send("GET", target, new byte[0], headers).join();
  }

  public Reply post(String target, byte[] body, String... headers) {
    return send("POST", target, body, headers).join();
  }

  public CompletableFuture<Reply> send(
      String method, String target, byte[] body, String... headers) {
    var request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + server.server().httpPort() + target))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    return CLIENT
        .sendAsync(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.ofByteArray())
        .thenApply(Reply::new);
  }

  /** The frames that the server has drawn. */
  public long frames() {
    server.awaitIdle();
    String line =
        get("/metrics")
            .text()
            .lines()
            .filter(it -> it.startsWith("framewire_frames_total"))
            .findAny()
            .orElseThrow();
    return (long) Double.parseDouble(line.substring(line.indexOf(' ')));
  }
}
