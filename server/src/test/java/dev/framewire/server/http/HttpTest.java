package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.client.View;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Limit;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest {
  private static final byte[] IMAGE = TestModels.png(TestModels.noise(8, 8, 1));
  private static final byte[] POSTER = TestModels.poster(TestModels.noise(8, 8, 1));
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static TestServer server;

  @BeforeAll
  static void start() {
    server = new TestServer(ServerOptions.standalone().limit(Limit.UPLOAD_BYTES, 1 << 20));
  }

  @AfterAll
  static void stop() throws Exception {
    server.awaitIdle();
    server.close();
  }

  @Test
  void aModelOrAZipGivesThePictureThatGrpcGives() throws Exception {
    ByteBuffer expected = server.client().upload("m.gltf", POSTER).render(View.of(33, 17)).bytes();
    var zip = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(zip)) {
      out.putNextEntry(new ZipEntry("top/m.gltf"));
      out.write(TestModels.poster(8, 8, "print.png"));
      out.putNextEntry(new ZipEntry("top/print.png"));
      out.write(IMAGE);
    }
    for (byte[] body : new byte[][] {POSTER, zip.toByteArray()}) {
      HttpResponse<byte[]> response = post(server, "size=33x17", body);
      assertThat(response.statusCode()).isEqualTo(200);
      assertThat(ByteBuffer.wrap(response.body())).isEqualTo(expected);
      assertThat(response.headers().firstValue("Content-Type")).contains("image/png");
      assertThat(response.headers().firstValue("Server-Timing").orElseThrow())
          .contains("draw;dur=");
      assertThat(response.headers().firstValue("Framewire-Warnings")).isEmpty();
    }
  }

  @Test
  void aLargePictureIsStreamed() throws Exception {
    byte[] model = TestModels.poster(8, 8, "absent.png");
    HttpResponse<byte[]> response =
        post(server, "size=2000x1100&format=raw&quality=draft&background=%23102030", model);
    assertThat(response.headers().firstValue("Framewire-Warnings").orElseThrow())
        .contains("absent.png");
    assertThat(response.headers().firstValue("Transfer-Encoding")).contains("chunked");
    assertThat(response.body()).hasSize(4 * 2000 * 1100).endsWith(0x10, 0x20, 0x30, -1);
  }

  @Test
  void aNameInAWarningStaysText() throws Exception {
    byte[] model = TestModels.poster(8, 8, "é\\r\\nSet-Cookie: a.png");
    HttpResponse<byte[]> response = post(server, "size=8", model);
    assertThat(response.headers().firstValue("Set-Cookie")).isEmpty();
    String header = response.headers().firstValue("Framewire-Warnings").orElseThrow();
    JsonObject warning = JsonParser.parseString(header).getAsJsonArray().get(0).getAsJsonObject();
    assertThat(warning.get("code").getAsString()).isEqualTo("FILE_MISSING");
    assertThat(warning.get("message").getAsString()).contains("é");
    assertProblem(post(server, "size=8&strict=true", model), 422, "STRICT_WARNING", "é");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      size=0x8       | poster  | 400 | INVALID_ARGUMENT   | 0
      sise=8         | poster  | 400 | INVALID_ARGUMENT   | sise
      fov=NaN        | poster  | 400 | INVALID_ARGUMENT   | fov
      variant=none   | poster  | 400 | INVALID_ARGUMENT   | none
      size=30000     | poster  | 413 | LIMIT_EXCEEDED     | --max-output-pixels
      size=8         | ''      | 400 | INVALID_ARGUMENT   | 0 bytes
      name=notes.txt | hello   | 415 | UNSUPPORTED_FORMAT | notes.txt
      size=8         | {"asset | 422 | INVALID_MODEL      | JSON
      """)
  void badInputIsAProblemThatNamesTheCause(
      String query, String body, int status, String reason, String cause) throws Exception {
    assertProblem(
        post(server, query, body.equals("poster") ? POSTER : body.getBytes(UTF_8)),
        status,
        reason,
        cause);
    assertThat(post(server, "size=8", POSTER).statusCode()).isEqualTo(200);
  }

  @Test
  void tooLargeABodyIsRefusedFromItsHeaderAndAnAbandonedOneLeavesNothing() throws Exception {
    String head = "POST /v1/render HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\nglTF";
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.server().httpPort())) {
      socket.getOutputStream().write(head.formatted(1L << 40).getBytes(ISO_8859_1));
      assertThat(new String(socket.getInputStream().readNBytes(12), ISO_8859_1)).endsWith("413");
    }
    server.awaitIdle();
    long stored = server.usage().assetBytes();
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.server().httpPort())) {
      socket.getOutputStream().write(head.formatted(1000).getBytes(ISO_8859_1));
      TestServer.eventually(() -> assertThat(server.usage().isIdle()).isFalse());
    }
    server.awaitIdle();
    assertThat(server.usage().assetBytes()).isEqualTo(stored);
  }

  @Test
  void anotherOriginIsRefused() throws Exception {
    assertProblem(
        post(server, "size=8", POSTER, "Origin", "https://other.example"),
        403,
        "PERMISSION_DENIED",
        "other.example");
    String own = "http://127.0.0.1:" + server.server().httpPort();
    assertThat(post(server, "size=8", POSTER, "Origin", own).statusCode()).isEqualTo(200);
  }

  @Test
  void onlyProbesAndMetricsNeedNoToken(@TempDir Path folder) throws Exception {
    Path tokens = Files.writeString(folder.resolve("tokens"), "secret\n");
    try (var locked = new TestServer(ServerOptions.standalone().tokenFile(tokens))) {
      assertProblem(post(locked, "size=8", POSTER), 401, "UNAUTHENTICATED", "token");
      assertProblem(
          post(locked, "size=8", POSTER, "Authorization", "Bearer wrong"),
          401,
          "UNAUTHENTICATED",
          "token");
      assertThat(post(locked, "size=8", POSTER, "Authorization", "Bearer secret").statusCode())
          .isEqualTo(200);
      assertThat(get(locked, "/healthz").statusCode()).isEqualTo(200);
      assertThat(get(locked, "/readyz").statusCode()).isEqualTo(200);
      String metrics = new String(get(locked, "/metrics").body(), UTF_8);
      assertThat(metrics)
          .contains("framewire_errors_total{reason=\"UNAUTHENTICATED\"} 2")
          .doesNotContain("secret");
      assertThat(metrics.lines()).allMatch(line -> line.matches("(#|framewire_|jvm_|process_).*"));
    }
  }

  @Test
  void anIdleConnectionIsClosedByItsOwnLimit() throws Exception {
    try (var brief = new TestServer(ServerOptions.standalone().limit(Limit.HTTP_IDLE_SECONDS, 1));
        var socket = new Socket(InetAddress.getLoopbackAddress(), brief.server().httpPort())) {
      socket.setSoTimeout(60_000);
      socket
          .getOutputStream()
          .write("GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(ISO_8859_1));
      assertThat(new String(socket.getInputStream().readAllBytes(), ISO_8859_1))
          .contains("keep-alive")
          .endsWith("ok\n");
    }
  }

  @Test
  void aPublicNameCannotReadSourcesFromAnOpenServer() throws Exception {
    String head = "GET /v1/inspect/a/b HTTP/1.0\r\nHost: %s\r\n\r\n";
    for (var host : Map.of("other.example", "403", "localhost", "404").entrySet()) {
      try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.server().httpPort())) {
        socket.getOutputStream().write(head.formatted(host.getKey()).getBytes(ISO_8859_1));
        assertThat(new String(socket.getInputStream().readNBytes(12), ISO_8859_1))
            .endsWith(host.getValue());
      }
    }
  }

  @Test
  void unknownPathsAndMethodsAreProblemsToo() throws Exception {
    assertProblem(get(server, "/viewer/%2e%2e/Routes.class"), 404, "INVALID_ARGUMENT", "path");
    assertProblem(get(server, "/v1/render"), 405, "INVALID_ARGUMENT", "POST");
    assertThat(get(server, "/").headers().firstValue("Content-Security-Policy")).isPresent();
  }

  private static void assertProblem(
      HttpResponse<byte[]> response, int status, String reason, String cause) {
    new TestHttp.Reply(response).assertProblem(status, reason, cause);
  }

  private static HttpResponse<byte[]> get(TestServer to, String path) throws Exception {
    return CLIENT.send(request(to, path).build(), HttpResponse.BodyHandlers.ofByteArray());
  }

  private static HttpResponse<byte[]> post(
      TestServer to, String query, byte[] body, String... headers) throws Exception {
    var request =
        request(to, "/v1/render?" + query).POST(HttpRequest.BodyPublishers.ofByteArray(body));
    return CLIENT.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }

  private static HttpRequest.Builder request(TestServer to, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + to.server().httpPort() + path));
  }
}
