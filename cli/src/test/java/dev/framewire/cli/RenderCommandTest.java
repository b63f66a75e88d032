package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.cli.render.Job;
import dev.framewire.cli.render.JobOptions;
import dev.framewire.cli.render.JobsFile;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenderCommandTest {
  private static FramewireServer server;
  private static List<String> remote;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = FramewireServer.start(ServerOptions.standalone()).awaitReady();
    remote = List.of("--server", "127.0.0.1:" + server.port());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void embeddedAndRemoteGiveTheSamePicture() throws IOException {
    Path model = model("caf\u00e9 \u6905\u5b50.gltf", 0xC04020);
    Run.of("render", model, "-o", folder.resolve("here.png"), Quads.FLAGS).assertExits(0);
    Run run = render(model, "-o", folder.resolve("new/there.png")).assertExits(0);
    Quads.assertShows(folder.resolve("here.png"), 0xC04020);
    assertThat(folder.resolve("new/there.png")).hasSameBinaryContentAs(folder.resolve("here.png"));
    assertThat(run.out())
        .startsWith(
            "{\"model\":\"%s\",\"output\":\"%s\",\"ok\":true,\"error\":null,\"warnings\":[],\"camera\":{"
                .formatted(model, folder.resolve("new/there.png")))
        .hasLineCount(1);
  }

  @Test
  void anEmbeddedServerThatCannotStartSaysWhy() throws IOException {
    Run run =
        Run.of("render", model("a.gltf", 1), "-o", folder.resolve("a.png"), "--device", "99")
            .assertExits(1);
    assertThat(run.err()).contains("device", "99");
  }

  @Test
  void aFolderIsMirroredAndNoPictureReplacesAnother() throws IOException {
    model("in/a.gltf", 0x800000);
    model("in/a.GLB", 0x008000);
    model("in/sub/b.gltf", 0x000080);
    model("in/.hidden/c.gltf", 0);
    Files.writeString(folder.resolve("in/broken.gltf"), "{");
    Run run =
        render(folder.resolve("in"), model("other/a.gltf", 0x808000), "-o", folder.resolve("out"))
            .assertExits(1);
    assertThat(run.field("ok")).containsExactly("true", "true", "false", "true", "true");
    assertThat(files("out"))
        .containsExactly("a.GLB.png", "a.gltf-2.png", "a.gltf.png", "sub/b.png");
    Quads.assertShows(folder.resolve("out/a.gltf.png"), 0x800000);
    Quads.assertShows(folder.resolve("out/a.GLB.png"), 0x008000);
    Quads.assertShows(folder.resolve("out/a.gltf-2.png"), 0x808000);
  }

  @Test
  void aPictureBesideItsModelDoesNotReplaceTheTexture() throws IOException {
    Quads.write(folder.resolve("in/chair.gltf"), Quads.textured("chair.png"));
    Path texture = Quads.write(folder.resolve("in/chair.png"), Quads.png(0x204080, 0));
    render(folder.resolve("in"), "-o", folder.resolve("in")).assertExits(0);
    assertThat(texture).hasBinaryContent(Quads.png(0x204080, 0));
    Quads.assertShows(folder.resolve("in/chair.gltf.png"), 0x204080);
  }

  @Test
  void aBadLineFailsOnlyItsOwnJob() throws IOException {
    model("a.gltf", 0x408040);
    Path jobs =
        Files.writeString(
            folder.resolve("jobs"),
            """
            {"model":"@/a.gltf","output":"1.jpg","size":[8,6],"fov":40.5,"skybox":false,"time":null}
            {"model":"@/a.gltf","output":"x/../1.jpg"}
            {"model":"@/a.gltf","output":"2.png","sise":"8x8"}
            {"model":"@/a.gltf","output":"3.png","fov":"wide"}
            {"model":"@/a.gltf","output":"4.png"
            ["a.gltf"]
            {"output":"5.png"}
            {"model":"@/absent.gltf","output":"6.png"}
            {"model":"@/a.gltf","output":"@/a.gltf","format":"png"}
            {"model":"@/a.gltf","output":"7.png","size":"70000x70000"}

            {"model":"@/a.gltf"}
            """
                .replace("@", folder.toString()));
    Run run = render("--jobs", jobs, "-o", folder.resolve("out")).assertExits(1);
    List<String> expected =
        List.of(
            "null",
            "no earlier job",
            "did you mean size?",
            "fov: wide",
            "line 5: not one JSON",
            "line 6: not one JSON",
            "no \"model\"",
            "no such file",
            "inputs",
            "70000",
            "null");
    assertThat(run.field("error"))
        .zipSatisfy(expected, (error, part) -> assertThat(error).contains(part));
    assertThat(files("out")).containsExactly("1.jpg", "a.png");
    assertThat(Files.readAllBytes(folder.resolve("out/1.jpg"))).startsWith(0xFF, 0xD8);
    assertThat(ImageIO.read(folder.resolve("out/1.jpg").toFile()).getWidth()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void aJobsFileMayComeFromAnyEditor(String charset, boolean mark) {
    String text =
        (mark ? "\uFEFF" : "")
            + "\r\n{\"model\":\"caf\u00e9.glb\"} \r\n\t\r\n{\"model\":\"b.glb\"}\r{\"model\":\"c.glb\"}";
    List<Job> jobs =
        JobsFile.jobs(text.getBytes(Charset.forName(charset)), JobOptions.defaults(), folder);
    assertThat(jobs)
        .hasOnlyElementsOfType(Job.Ready.class)
        .extracting(Job::model)
        .containsExactly("caf\u00e9.glb", "b.glb", "c.glb");
  }

  @Test
  void shardsShareOutABatchAndAResumedOneDoesOnlyWhatIsLeft() throws IOException {
    for (int i = 0; i < 5; i++) {
      model("in/" + i + ".gltf", i);
    }
    List<Object> batch = List.of(folder.resolve("in"), "-o", folder.resolve("out"));
    render(batch, "--shard", "1/2").assertExits(0);
    assertThat(files("out")).containsExactly("1.png", "3.png");
    Files.writeString(folder.resolve("out/1.png"), "kept");
    Files.writeString(folder.resolve("out/3.png"), "");
    assertThat(render(batch, "--skip-existing").assertExits(0).field("skipped"))
        .containsExactly("null", "true", "null", "null", "null");
    assertThat(files("out")).hasSize(5);
    assertThat(folder.resolve("out/1.png")).hasContent("kept");
  }

  @Test
  void aTurntableNumbersItsFramesAndResumesWithinThem() throws IOException {
    List<Object> job =
        List.of(model("a.gltf", 0x4080C0), "-o", folder.resolve("out"), "--turntable", 3);
    assertThat(render(job).assertExits(0).json().get(0).getAsJsonArray("outputs")).hasSize(3);
    assertThat(files("out")).containsExactly("a-000.png", "a-001.png", "a-002.png");
    byte[] second = Files.readAllBytes(folder.resolve("out/a-001.png"));
    assertThat(second).isNotEqualTo(Files.readAllBytes(folder.resolve("out/a-000.png")));
    Files.delete(folder.resolve("out/a-001.png"));
    render(job, "--skip-existing").assertExits(0);
    assertThat(folder.resolve("out/a-001.png")).hasBinaryContent(second);
  }

  @Test
  void aTextureOutsideTheAssetRootIsAWarningThatSaysSo() throws IOException {
    Path model = Quads.write(folder.resolve("a/b/quad.gltf"), Quads.textured("../../skin.png"));
    Quads.write(folder.resolve("skin.png"), Quads.png(0x20C040, 0));
    List<Object> job = List.of(model, "-o", folder.resolve("out.png"));
    assertThat(render(job, "--strict").assertExits(1).field("reason"))
        .containsExactly("STRICT_WARNING");
    assertThat(folder.resolve("out.png")).doesNotExist();
    assertThat(render(job).assertExits(0).out())
        .contains("FILE_MISSING", "skin.png", "outside the asset root");
    render(job, "--strict", "--asset-root", folder).assertExits(0);
    Quads.assertShows(folder.resolve("out.png"), 0x20C040);
  }

  @Test
  void inspectDescribesAModel() throws IOException {
    Path model = model("a.gltf", 0);
    assertThat(Run.of("inspect", model, remote).assertExits(0).out())
        .contains("triangles   2", "2 x 2 x 0", "paint");
    Run turned = Run.of("inspect", model, "--json", "--up", "-z", remote).assertExits(0);
    assertThat(turned.field("nodes").get(0)).contains("quad");
    assertThat(turned.json().get(0).getAsJsonArray("bounds_max").get(2).getAsDouble())
        .isBetween(0.999, 1.001);
    assertThat(
            Run.of("inspect", folder.resolve("absent.glb"), "--json", remote)
                .assertExits(1)
                .field("reason"))
        .containsExactly("FILE_MISSING");
  }

  private Run render(Object... arguments) {
    var all = new ArrayList<Object>(List.of("render", "--json", remote, Quads.FLAGS));
    all.addAll(List.of(arguments));
    return Run.of(all.toArray());
  }

  private Path model(String name, int rgb) throws IOException {
    return Quads.write(folder.resolve(name), Quads.coloured(rgb));
  }

  private List<String> files(String name) throws IOException {
    Path root = folder.resolve(name);
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .sorted()
          .toList();
    }
  }
}
