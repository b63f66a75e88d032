package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.internal.ViewOptions;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import dev.framewire.server.http.TestHttp.Reply;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes beyond a plain POST, on a server with keys for signed links and no tokens. */
class HttpApiTest {
  private static final byte[] IMAGE = TestModels.png(TestModels.noise(8, 8, 1));
  private static final byte[] POSTER = TestModels.poster(TestModels.noise(8, 8, 1));
  private static final String KEY = "clé #2";
  private static final String SHOP = "https://shop.example";
  private static final String[] FORM = {"Content-Type", "multipart/form-data; boundary=\"cut\""};

  @TempDir static Path folder;
  private static TestServer server;
  private static TestHttp http;

  @BeforeAll
  static void start() throws Exception {
    Files.write(folder.resolve("m.gltf"), POSTER);
    Files.write(folder.resolve("sky.png"), IMAGE);
    Path keys = Files.writeString(folder.resolve(".keys"), "\uFEFFold\r\n\r\n" + KEY + "\r\n");
    server =
        new TestServer(
            ServerOptions.standalone()
                .source("m", folder.toString())
                .urlKeyFile(keys)
                .allowOrigin("HTTPS://Shop.example:443/")
                .cacheSeconds(100_000));
    http = new TestHttp(server);
  }

  @AfterAll
  static void stop() throws Exception {
    server.awaitIdle();
    server.close();
  }

  @Test
  void aSignedLinkIsCacheableUntilItExpires() throws Exception {
    String link = link("/v1/render/m/m.gltf?size=16&");
    Reply whole = http.get(link, "Sec-Fetch-Site", "cross-site");
    assertThat(whole.ok()).isEqualTo(http.post("/v1/render?size=16", POSTER).ok());
    assertThat(whole.header("Cache-Control")).matches("public, max-age=(3\\d\\d\\d)");
    Reply head = http.send("HEAD", link, new byte[0]).join();
    assertThat(head.ok()).isEmpty();
    assertThat(head.header("Content-Length")).isEqualTo(String.valueOf(whole.ok().length));
    assertThat(
            http.get(
                    TestHttp.sign("old", "/v1/render/m/m.gltf?size=16&expires=99999999999"),
                    "If-None-Match",
                    "\"x\", W/" + head.header("ETag"))
                .status())
        .isEqualTo(304);
    assertThat(http.get(link("/v1/render/m/m.gltf?size=17&")).header("ETag"))
        .isNotEqualTo(head.header("ETag"));

    assertThat(http.get(link, "Range", "bytes=1-3").text()).isEqualTo("PNG");
    assertThat(http.get(link, "Range", "bytes=-8").text()).startsWith("IEND");
    assertThat(http.get(link, "Range", "bytes=1-3", "If-Range", "\"x\"").status()).isEqualTo(200);
    assertThat(http.get(link, "Range", "bytes=99999-").status()).isEqualTo(416);
  }

  @Test
  void anAlteredExpiredOrUnsignedLinkIsRefused() throws Exception {
    String link = link("/v1/render/m/m.gltf?size=16&");
    Map.of(
            link.replace("size=16", "size=17"),
            "altered",
            link.replace("/render/", "/inspect/"),
            "altered",
            link + "&channel=depth",
            "must end with",
            "/v1/render/m/m.gltf?size=16",
            "must end with",
            TestHttp.sign("other", "/v1/render/m/m.gltf?expires=99999999999"),
            "another key",
            TestHttp.sign(KEY, "/v1/render/m/m.gltf?expires=1000"),
            "expired",
            "/viewer/render?link=" + URLEncoder.encode(link, UTF_8),
            "a viewer's link")
        .forEach(
            (target, cause) -> http.get(target).assertProblem(403, "PERMISSION_DENIED", cause));
    http.post("/v1/render?environment=m/sky.png", POSTER)
        .assertProblem(403, "PERMISSION_DENIED", "environment");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "channel=depth",
        "channel=normal",
        "section=1,0,0,0",
        "format=raw",
        "format=gif",
        "turntable=2",
        "size=4000",
        "environment=m/m.gltf",
        "views=%5B%7B%22channel%22:%22id%22%7D%5D"
      })
  void aViewersLinkGivesOnlyColourStills(String option) throws Exception {
    String still =
        "/viewer/render?size=8&link="
            + URLEncoder.encode(link("/v1/view/m/m.gltf?environment=m/sky.png&"), UTF_8);
    http.get(still + "&orbit=10,80&environment=m/sky.png").ok();
    http.get(still + "&" + option).assertProblem(403, "PERMISSION_DENIED", "colour");
  }

  @Test
  void onlyAnAllowedOriginMayCall() throws Exception {
    Reply allowed =
        http.post("/v1/inspect", POSTER, "Origin", SHOP, "Sec-Fetch-Site", "cross-site");
    assertThat(allowed.json().get("triangles").getAsInt()).isEqualTo(2);
    assertThat(allowed.header("Access-Control-Allow-Origin")).isEqualTo(SHOP);
    assertThat(allowed.header("Vary")).isEqualTo("Origin");
    Reply preflight = http.send("OPTIONS", "/v1/render", new byte[0], "Origin", SHOP).join();
    assertThat(preflight.header("Access-Control-Allow-Headers")).contains("Authorization");
    Reply other = http.get(link("/v1/inspect/m/m.gltf?"), "Origin", SHOP + ".net");
    other.assertProblem(403, "PERMISSION_DENIED", "--allow-origin");
    assertThat(other.header("Access-Control-Allow-Origin")).isEmpty();
  }

  @Test
  void aFormBringsSideFilesAnEnvironmentAndOptions() throws Exception {
    byte[] form =
        form(
            Map.of(
                "name=\"model\"; filename=\"kit/é;.gltf\"",
                TestModels.poster(8, 8, "maps/print.png"),
                "name=\"files\"; filename=\"kit/maps/print.png\"",
                IMAGE,
                "name=\"environment\"; filename=\"sky.png\"",
                IMAGE,
                "name=\"size\"",
                "16".getBytes(UTF_8)));
    assertThat(http.post("/v1/render?skybox&strict", form, FORM).ok())
        .isEqualTo(
            http.get(link("/v1/render/m/m.gltf?size=16&skybox&environment=m/sky.png&")).ok());
    assertThat(http.post("/v1/inspect", form, FORM).json().get("model").getAsString())
        .isEqualTo("kit/é;.gltf");
    http.post("/v1/render", Arrays.copyOf(form, form.length - 20), FORM)
        .assertProblem(400, "INVALID_ARGUMENT", "broken form");
    http.post("/v1/render", form(Map.of("name=\"model\"", POSTER)), FORM)
        .assertProblem(400, "INVALID_ARGUMENT", "@FILE");
  }

  @Test
  void severalViewsComeAsAZipAndTheirCamerasGiveThemAgain() throws Exception {
    String views =
        URLEncoder.encode("[{\"orbit\":[10,80]},{\"view\":\"top\",\"format\":\"jpeg\"}]", UTF_8);
    Map<String, byte[]> files = unzip(http.post("/v1/render?sizes=8,16x12&views=" + views, POSTER));
    assertThat(files.keySet())
        .containsExactly("000.png", "001.png", "002.jpg", "003.jpg", "views.json");
    Reply single = http.post("/v1/render?size=16x12&orbit=10,80", POSTER);
    assertThat(files.get("001.png")).isEqualTo(single.ok());
    JsonObject camera = JsonParser.parseString(single.header("Framewire-Camera")).getAsJsonObject();
    String again = "&orbit=" + camera.get("orbit") + "&target=" + camera.get("target");
    assertThat(http.post("/v1/render?size=16x12" + again.replaceAll("[\\[\\]]", ""), POSTER).ok())
        .isEqualTo(single.ok());

    byte[] manifest =
        unzip(http.get(link("/v1/render/m/m.gltf?size=8&turntable=3&"))).get("views.json");
    var orbits =
        JsonParser.parseString(new String(manifest, UTF_8)).getAsJsonArray().asList().stream()
            .map(view -> view.getAsJsonObject().getAsJsonObject("camera").getAsJsonArray("orbit"))
            .toList();
    assertThat(orbits).extracting(orbit -> orbit.get(0).getAsInt()).containsExactly(30, 150, 270);
    assertThat(orbits).extracting(orbit -> orbit.get(2)).containsOnly(orbits.get(0).get(2));
    http.post("/v1/render?turntable=2000000000", POSTER)
        .assertProblem(413, "LIMIT_EXCEEDED", "--max-views");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "edges",
        "section=1,0,0,0",
        "channel=object",
        "skybox&environment-rotation=90",
        "skybox&environment-intensity=0",
        "intrinsics=20,30,5,7",
        "pose=1,0,0,0,0,-1,0,0,0,0,-1,30,0,0,0,1",
        "format=exr",
        "format=animated-webp"
      })
  void anOptionGivesThePictureThatItGivesThroughTheSdk(String options) throws Exception {
    var view = dev.framewire.client.View.of(16, 16);
    for (String option : options.split("&", -1)) {
      String[] parts = (option + "=").split("=", -1);
      view = view.withOption(parts[0], parts[1]);
    }
    assertThat(http.get(link("/v1/render/m/m.gltf?size=16&" + options + "&")).ok())
        .isEqualTo(server.client().upload("m.gltf", POSTER).render(view).toByteArray());
  }

  @Test
  void aBodyThatCurlHasStrippedGetsAHint() {
    String[] curl = {"Content-Type", "application/x-www-form-urlencoded"};
    assertThat(http.post("/v1/render", "glTF\2".getBytes(UTF_8), curl).text())
        .contains("--data-binary");
    assertThat(http.post("/v1/render", "glTF\2\n".getBytes(UTF_8), curl).text())
        .doesNotContain("--data-binary");
  }

  @Test
  void aRealParserAcceptsTheOpenApiDocument() throws Exception {
    Reply document = http.get("/v1/openapi.json");
    var parameters =
        document
            .json()
            .getAsJsonObject("paths")
            .getAsJsonObject("/v1/render")
            .getAsJsonObject("post")
            .getAsJsonArray("parameters");
    assertThat(parameters)
        .extracting(parameter -> parameter.getAsJsonObject().get("name").getAsString())
        .containsAll(ViewOptions.ALL.stream().map(ViewOptions.Option::name).toList());
    Path file = Files.write(folder.resolve("openapi.json"), document.ok());
    Node run =
        Node.run(
            Map.of(),
            "-e",
            "require('@apidevtools/swagger-parser').validate(process.argv[1]).then(api => console.log(api.openapi))",
            file.toString());
    assertThat(run).isEqualTo(new Node(0, "3.0.3\n"));
  }

  private static String link(String start) throws Exception {
    return TestHttp.sign(
        KEY, start + "expires=" + Instant.now().plusSeconds(3600).getEpochSecond());
  }

  private static byte[] form(Map<String, byte[]> parts) {
    var body = new ByteArrayOutputStream();
    new TreeMap<>(parts)
        .forEach(
            (disposition, content) -> {
              body.writeBytes(
                  ("--cut\r\nContent-Disposition: form-data; " + disposition + "\r\n\r\n")
                      .getBytes(UTF_8));
              body.writeBytes(content);
              body.writeBytes("\r\n".getBytes(ISO_8859_1));
            });
    body.writeBytes("--cut--\r\n".getBytes(ISO_8859_1));
    return body.toByteArray();
  }

  private static Map<String, byte[]> unzip(Reply reply) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    try (var zip = new ZipInputStream(new ByteArrayInputStream(reply.ok()))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName(), zip.readAllBytes());
      }
    }
    assertThat(reply.header("Content-Type")).isEqualTo("application/zip");
    return files;
  }
}
