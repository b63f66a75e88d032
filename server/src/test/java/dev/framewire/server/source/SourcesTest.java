package dev.framewire.server.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.http.TestHttp;
import dev.framewire.server.http.TestHttp.Reply;
import dev.framewire.server.source.FakeBucket.Fault;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.RenderServiceGrpc;
import dev.framewire.v1.SceneSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
  private static final byte[] IMAGE = TestModels.png(TestModels.noise(8, 8, 1));
  private static final byte[] POSTER = TestModels.poster(TestModels.noise(8, 8, 1));
  private static final String[] ALL = {"Authorization", "Bearer all"};
  private static final AtomicInteger FOLDERS = new AtomicInteger();

  @TempDir static Path folder;
  private static FakeBucket bucket;
  private static TestServer server;
  private static TestHttp http;
  private static byte[] expected;

  @BeforeAll
  static void start() throws Exception {
    bucket = new FakeBucket();
    put("shop/m.gltf", POSTER);
    Path tokens =
        Files.writeString(folder.resolve("tokens"), "all\nshop sources=disk/shop,s3/a%20b/\n");
    server =
        new TestServer(
            ServerOptions.standalone()
                .tokenFile(tokens)
                .source("disk", folder.resolve("disk").toString())
                .source("s3", FakeBucket.LOCATION)
                .limit(Limit.UPLOAD_BYTES, 1 << 20)
                .limit(Limit.SOURCE_SECONDS, 600)
                .limit(Limit.JOBS, 1));
    http = new TestHttp(server);
    expected = http.post("/v1/render?size=16", POSTER, ALL).ok();
  }

  @AfterAll
  static void stop() throws Exception {
    server.awaitIdle();
    server.close();
    bucket.close();
  }

  @ParameterizedTest
  @CsvSource({
    "print.png, print.png",
    "../shared/print.png, ../shared/print.png",
    "Maps/PRINT.png, maps/print.PNG",
    "print.png, Textures/print.png",
    "gone/print.png, ../textures/print.png",
    "C:/art/wood/print.png, wood/print.png",
    "../../../../../print.png, print.png",
    "a%20+&é.png, a +&é.png",
  })
  void sideFilesAreFoundWithTheUsualForgiveness(String reference, String place) throws Exception {
    String home = "case" + FOLDERS.incrementAndGet() + "/model/";
    put(home + "m.gltf", TestModels.poster(8, 8, reference));
    put(Path.of(home + place).normalize().toString(), IMAGE);
    assertThat(render("disk/" + home + "m.gltf").ok()).isEqualTo(expected);
    assertThat(render("s3/" + home + "m.gltf").ok()).isEqualTo(expected);
  }

  @Test
  void nothingOutsideASourceOrHiddenInItIsReachable() throws Exception {
    Files.write(folder.resolve("secret.gltf"), POSTER);
    Files.write(folder.resolve("secret.png"), IMAGE);
    put(".git/secret.gltf", POSTER);
    put("leak/.secret.png", IMAGE);
    bucket.put("secret.png", IMAGE);
    Path disk = folder.resolve("disk");
    Files.createSymbolicLink(disk.resolve("out"), folder);
    Files.createSymbolicLink(disk.resolve("in.gltf"), disk.resolve(".git/secret.gltf"));
    for (String path :
        List.of(
            "disk/../secret.gltf",
            "disk/%2e%2e%2Fsecret.gltf",
            "disk/out/secret.gltf",
            "disk/in.gltf",
            "disk/.git/secret.gltf",
            "s3/.git/secret.gltf",
            "disk/shop",
            "s3/none.glb",
            "other/m.gltf")) {
      render(path).assertProblem(404, "NOT_FOUND", "model");
    }
    render("disk/" + folder + "/secret.gltf").assertProblem(400, "INVALID_ARGUMENT", "NAME/PATH");
    for (String reference :
        List.of(
            "../../secret.png",
            "../out/secret.png",
            ".secret.png",
            "../../s3/secret.png",
            folder + "/secret.png")) {
      put("leak/m.gltf", TestModels.poster(8, 8, reference));
      render("disk/leak/m.gltf").assertProblem(422, "STRICT_WARNING", "secret.png");
    }
  }

  @Test
  void aTokenOrAnAssetRootLimitsWhatIsRead() throws Exception {
    String[] shop = {"Authorization", "Bearer shop"};
    put("shopping/m.gltf", POSTER);
    put("shopping/theirs.png", IMAGE);
    put("a b/m.gltf", POSTER);
    put("shop/peek.gltf", TestModels.poster(8, 8, "../shopping/theirs.png"));
    Files.createSymbolicLink(folder.resolve("disk/shop/link.gltf"), Path.of("../shopping/m.gltf"));
    http.get("/v1/inspect/disk/shop/m.gltf", shop).ok();
    http.get("/v1/inspect/s3/a%20b/m.gltf", shop).ok();
    http.get("/v1/inspect/disk/shop/m.gltf").assertProblem(401, "UNAUTHENTICATED", "token");
    http.get("/v1/inspect/disk/shopping/m.gltf", shop)
        .assertProblem(403, "PERMISSION_DENIED", "shopping");
    http.get("/v1/render/disk/shop/m.gltf?environment=disk/shopping/theirs.png", shop)
        .assertProblem(403, "PERMISSION_DENIED", "environment");
    http.get("/v1/inspect/disk/shop/link.gltf", shop).assertProblem(404, "NOT_FOUND", "link");
    assertThat(render("disk/shop/link.gltf").ok()).isEqualTo(expected);
    String peek = "/v1/inspect/disk/shop/peek.gltf";
    assertThat(http.get(peek, ALL).json().getAsJsonArray("warnings")).isEmpty();
    assertThat(http.get(peek, shop).text()).contains("FILE_MISSING");
    assertThat(http.get(peek + "?asset-root=disk/shop", ALL).text()).contains("FILE_MISSING");
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "s3"})
  void aChangedSideFileIsNoticedAndAnUnchangedOneDrawsNothing(String source) throws Exception {
    put("change/m.gltf", TestModels.poster(8, 8, "print.png"));
    put("change/print.png", IMAGE);
    String target = "/v1/render/" + source + "/change/m.gltf?size=16";
    String[] known = {ALL[0], ALL[1], "If-None-Match", http.get(target, ALL).header("ETag")};
    long frames = http.frames();
    int transfers = bucket.transfers.get();
    assertThat(http.get(target, known).status()).isEqualTo(304);
    assertThat(http.frames()).isEqualTo(frames);
    assertThat(bucket.transfers).hasValue(transfers);
    server.server().engine().evictScenes();
    assertThat(http.get(target, known).status()).isEqualTo(304);
    put("change/print.png", TestModels.png(TestModels.noise(8, 8, 2)));
    assertThat(http.get(target, known).ok()).isNotEqualTo(expected);
  }

  @Test
  void concurrentRequestsFetchAndDrawOnceAndAHungStoreStallsNobodyElse() throws Exception {
    put("crowd.gltf", POSTER);
    long frames = http.frames();
    int transfers = bucket.transfers.get();
    bucket.faults.add(Fault.HANG);
    var crowd =
        IntStream.range(0, 6)
            .mapToObj(i -> http.send("GET", "/v1/render/s3/crowd.gltf?size=16", new byte[0], ALL))
            .toList();
    TestServer.eventually(() -> assertThat(bucket.hanging).hasValue(1));
    http.get("/v1/render/disk/crowd.gltf?size=17", ALL).ok();
    bucket.release();
    crowd.forEach(reply -> assertThat(reply.join().ok()).isEqualTo(expected));
    assertThat(bucket.transfers).hasValue(transfers + 1);
    assertThat(http.frames()).isEqualTo(frames + 2);
  }

  @Test
  void aFailingStoreIsRetriedAndThenReported() throws Exception {
    put("flaky.gltf", POSTER);
    bucket.faults.addAll(Collections.nCopies(3, Fault.ERROR));
    render("s3/flaky.gltf")
        .assertProblem(502, "SOURCE_FAILED", "s3/flaky.gltf: the bucket answered 500");
    long stored = server.usage().assetBytes();
    bucket.faults.addAll(Collections.nCopies(3, Fault.CUT_SHORT));
    render("s3/flaky.gltf").assertProblem(502, "SOURCE_FAILED", "s3/flaky.gltf");
    assertThat(server.usage().assetBytes()).isEqualTo(stored);
    bucket.faults.addAll(List.of(Fault.ERROR, Fault.CUT_SHORT));
    assertThat(render("s3/flaky.gltf").ok()).isEqualTo(expected);

    bucket.faults.addAll(Collections.nCopies(3, Fault.HANG));
    try (var impatient = new Bucket(FakeBucket.LOCATION, Duration.ofMillis(50))) {
      assertThatThrownBy(() -> impatient.download("flaky.gltf", folder.resolve("copy")))
          .isInstanceOfSatisfying(
              Failure.class, e -> assertThat(e.reason()).isEqualTo(Reason.DEADLINE_EXCEEDED));
    } finally {
      TestServer.eventually(() -> assertThat(bucket.faults).isEmpty());
      TestServer.eventually(
          () -> {
            bucket.release();
            assertThat(bucket.hanging).hasValue(0);
          });
    }
  }

  @Test
  void oddKeysAreListedAndReadAndLargeFilesAreRefused() throws Exception {
    List<String> names = List.of("100%.gltf", "a b+c.gltf", "q?&=#.gltf", "é/模型.gltf");
    for (String name : names) {
      put("odd/" + name, POSTER);
      String escaped = URLEncoder.encode("odd/" + name, UTF_8).replace("+", "%20");
      assertThat(render("s3/" + escaped).ok()).isEqualTo(expected);
      assertThat(render("disk/" + escaped).ok()).isEqualTo(expected);
    }
    try (Bucket odd = Bucket.open(FakeBucket.LOCATION + "/odd")) {
      assertThat(odd.paths()).containsExactlyElementsOf(names);
    }
    put("large.stl", new byte[2 << 20]);
    render("s3/large.stl").assertProblem(413, "LIMIT_EXCEEDED", "--max-upload-bytes");
  }

  @Test
  void aStockGrpcClientNamesAModelAndAnEnvironmentAndUploadsNothing() throws Exception {
    put("shop/side.gltf", TestModels.poster(8, 8, "print.png"));
    put("shop/print.png", IMAGE);
    var view =
        dev.framewire.v1.View.newBuilder()
            .setWidth(16)
            .setHeight(16)
            .setSkybox(true)
            .setEnvironmentPath("disk/shop/print.png");
    var job =
        RenderJob.newBuilder()
            .setScene(SceneSource.newBuilder().setPath("disk/shop/side.gltf"))
            .addViews(view)
            .setStrict(true);
    var call = RenderServiceGrpc.newBlockingV2Stub(server.channel("shop")).render();
    call.write(RenderRequest.newBuilder().setJob(job).build());
    var picture = new ByteArrayOutputStream();
    for (RenderResponse reply = call.read(); reply != null; reply = call.read()) {
      assertThat(reply.hasMissing()).isFalse();
      reply.getData().writeTo(picture);
    }
    String query = "?size=16&skybox&environment=s3/shop/print.png";
    assertThat(picture.toByteArray())
        .isEqualTo(http.get("/v1/render/s3/shop/m.gltf" + query, ALL).ok())
        .isNotEqualTo(expected);
  }

  @Test
  void aSceneFileFindsItsModelsInASourceAndInAZip() throws Exception {
    Map<String, byte[]> files =
        Map.of(
            "set/room.scene.json",
            """
            {"framewire_scene": 1, "objects": [
              {"name": "a", "model": "../parts/m.gltf"},
              {"name": "b", "model": "../parts/m.gltf", "translation": [9, 0, 0]}]}
            """
                .getBytes(UTF_8),
            "parts/m.gltf",
            TestModels.poster(8, 8, "print.png"),
            "parts/textures/print.png",
            IMAGE);
    var zip = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(zip)) {
      for (var file : files.entrySet()) {
        put(file.getKey(), file.getValue());
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    }
    byte[] both = render("s3/set/room.scene.json").ok();
    assertThat(http.post("/v1/render?size=16&strict", zip.toByteArray(), ALL).ok())
        .isEqualTo(both)
        .isNotEqualTo(expected);
    String hide = URLEncoder.encode("[{\"name\":\"b\",\"visible\":false}]", UTF_8);
    assertThat(http.get("/v1/render/disk/set/room.scene.json?size=16&objects=" + hide, ALL).ok())
        .isEqualTo(expected);
    assertThat(
            http.get("/v1/inspect/disk/set/room.scene.json", ALL).json().getAsJsonArray("objects"))
        .hasSize(2);
  }

  private static Reply render(String path) {
    return http.get("/v1/render/" + path + "?size=16&strict", ALL);
  }

  /** Into both sources. */
  private static void put(String path, byte[] bytes) throws IOException {
    Path file = folder.resolve("disk").resolve(path);
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
    bucket.put(path, bytes);
  }
}
