package dev.framewire.server;

import static dev.framewire.server.SceneRig.hue;
import static dev.framewire.server.SceneRig.view;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.SceneRig.Frame;
import dev.framewire.server.engine.Usage;
import dev.framewire.v1.Light;
import dev.framewire.v1.MaterialOverride;
import dev.framewire.v1.ObjectChange;
import dev.framewire.v1.SceneObject;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.View;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scenes of several objects, from scene files and from the protocol. */
class SceneFileTest {
  private static final String PAIR =
      """
      {"framewire_scene": 1, "objects": [
        {"name": "left", "model": "parts/cube.obj", "translation": [-2, 0, 0]},
        {"name": "right", "model": "parts/cube.obj", "matrix": [[1, 0, 0, 2], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
         "materials": {"*": {"color": "#ff0000"}}}]}
      """;

  private static SceneRig rig;

  @BeforeAll
  static void start() {
    rig = new SceneRig();
  }

  @AfterAll
  static void stop() throws Exception {
    rig.server.awaitIdle();
    rig.close();
  }

  private static SceneSource withCube(Object scene) {
    return rig.source(
        "pair.scene.json",
        scene,
        "parts/cube.obj",
        SceneRig.CUBE,
        "parts/cube.mtl",
        SceneRig.GREEN);
  }

  private static View.Builder front(String... options) {
    return view(48, 16, options)
        .setCamera(
            view(1, 1, "orbit", "0,90,6", "target", "0,0,0", "orthographic", "").getCamera());
  }

  private static List<String> hues(Frame frame) {
    return List.of(hue(frame.at(14, 8)), hue(frame.centre()), hue(frame.at(34, 8)));
  }

  @Test
  void objectsArePlacedAndRestyled() {
    assertThat(hues(rig.render(withCube(PAIR), front()))).containsExactly("green", "none", "red");
    Frame mask = rig.render(withCube(PAIR), front("channel", "object"));
    assertThat(List.of(mask.at(14, 8), mask.centre(), mask.at(34, 8))).containsExactly(1, 0, 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aByteOrderMarkAndCrlfChangeNothing(String charset) {
    byte[] saved = ("\ufeff" + PAIR.replace("\n", "\r\n")).getBytes(Charset.forName(charset));
    assertThat(hues(rig.render(withCube(saved), front()))).containsExactly("green", "none", "red");
  }

  @Test
  void aZippedSceneFindsItsModelsAndTheirSideFiles() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (var file :
          Map.of(
                  "room/pair.scene.json",
                  PAIR,
                  "room/parts/cube.obj",
                  SceneRig.CUBE,
                  "room/parts/CUBE.mtl",
                  SceneRig.GREEN)
              .entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue().getBytes(UTF_8));
      }
    }
    Frame frame = rig.render(rig.source("upload", bytes.toByteArray()), front());
    assertThat(hues(frame)).containsExactly("green", "none", "red");
    assertThat(frame.warnings()).isEmpty();
  }

  @Test
  void theSdkSuppliesASceneFilesModelsAndInspectListsThem(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("parts"));
    Files.writeString(folder.resolve("parts/cube.obj"), SceneRig.CUBE);
    Files.writeString(folder.resolve("parts/cube.mtl"), SceneRig.GREEN);
    var info =
        rig.server
            .client()
            .upload(Files.writeString(folder.resolve("pair.scene.json"), PAIR))
            .inspect();
    assertThat(info.format()).isEqualTo("scene");
    assertThat(info.triangles()).isEqualTo(24);
    assertThat(info.materials()).containsExactly("paint");
    assertThat(info.warnings()).isEmpty();
  }

  @Test
  void eachViewMovesHidesOrRestylesObjectsWithNoNewImport() {
    rig.render(withCube(PAIR), front());
    Usage before = rig.server.usage();
    List<Frame> frames =
        rig.render(
            withCube(PAIR),
            Stream.of(
                    "[{'name': 'left', 'translation': [0, 0, 0]}]",
                    "[{'name': '1', 'visible': false}]",
                    "[{'name': 'right', 'materials': {'paint': {'color': [0, 0, 1]}}}]",
                    "[{'name': 'right', 'materials': {'*': {}}}]",
                    "[]")
                .map(changes -> front("objects", changes.replace('\'', '"')).build())
                .toList());
    assertThat(frames)
        .extracting(frame -> String.join(" ", hues(frame)))
        .containsExactly(
            "none green red",
            "green none none",
            "green none blue",
            "green none green",
            "green none red");
    assertThat(rig.server.usage().scenes().misses()).isEqualTo(before.scenes().misses());
    assertThat(rig.server.usage().resources().misses()).isEqualTo(before.resources().misses());
  }

  @Test
  void scenesShareAModelWhereverTheyKeepIt() {
    rig.render(withCube(PAIR), front());
    long imports = rig.server.usage().scenes().misses();
    rig.render(
        rig.source(
            "other.scene.json",
            PAIR.replace("parts/", "x/y/"),
            "x/y/cube.obj",
            SceneRig.CUBE,
            "x/y/cube.mtl",
            SceneRig.GREEN),
        front());
    rig.render(
        SceneSource.newBuilder()
            .addModels(rig.cube())
            .addObjects(SceneObject.getDefaultInstance())
            .build(),
        front());
    assertThat(rig.server.usage().scenes().misses())
        .as("only the new scene file")
        .isEqualTo(imports + 1);
  }

  @Test
  void anOverrideMayBringATexture() {
    var blue = new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB);
    blue.setRGB(0, 0, 2, 2, new int[] {255, 255, 255, 255}, 0, 2);
    byte[] png = TestModels.png(blue);
    SceneSource file =
        withCube(PAIR.replace("\"color\": \"#ff0000\"", "\"texture\": \"blue.png\"")).toBuilder()
            .putFiles("blue.png", rig.file(png))
            .build();
    assertThat(hues(rig.render(file, front()))).containsExactly("green", "none", "blue");
    var change =
        ObjectChange.newBuilder()
            .setName("left")
            .putMaterials("paint", MaterialOverride.newBuilder().setTexture(rig.file(png)).build());
    assertThat(hues(rig.render(withCube(PAIR), front().addObjects(change))))
        .containsExactly("blue", "none", "red");
  }

  @Test
  void aSceneInsideASceneIsOneObject() {
    String outer =
        "{\"objects\": [{\"model\": \"pair.scene.json\", \"rotation\": [0, 1, 0, 0]}], \"framewire_scene\": 1}";
    SceneSource scene =
        withCube(PAIR).toBuilder().setRoot("outer").putFiles("outer", rig.file(outer)).build();
    assertThat(hues(rig.render(scene, front()))).containsExactly("red", "none", "green");
    assertThat(rig.render(scene, front("channel", "object")).all().distinct())
        .containsExactlyInAnyOrder(0, 1);
  }

  @Test
  void aLightShinesTheWayThatItPoints() {
    for (int z : new int[] {-1, 1}) {
      String lit =
          PAIR.replace(
              "}}}]}",
              "}}}], \"lights\": [{\"type\": \"directional\", \"direction\": [0.5, -0.5, "
                  + z
                  + "], \"intensity\": 3}]}");
      assertThat(hues(rig.render(withCube(lit), front("environment-intensity", "0"))).get(0))
          .isEqualTo(z < 0 ? "green" : "none");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'model': 'parts/cube.obj', 'translate': [1, 2, 3] | INVALID_MODEL | unknown key: \"translate\"",
        "'model': 'nothing.glb' | FILE_MISSING | model: \"nothing.glb\"",
        "'model': 'pair.scene.json' | INVALID_MODEL | cannot include itself",
        "'scale': 2 | INVALID_MODEL | model: missing",
        "'model': 'parts/cube.obj', 'scale': [1, 0, 1] | INVALID_MODEL | scale",
        "'model': 'parts/cube.obj', 'translation': [NaN, 0, 0] | INVALID_MODEL | translation[0]: NaN",
        "'model': 'parts/cube.obj', 'rotation': [0, 90, 0, 0] | INVALID_MODEL | a unit quaternion",
        "'model': 'parts/cube.obj', 'matrix': [1,0,0,0, 0,1,0,0, 0,0,1,0, 5,0,0,1] | INVALID_MODEL | may be transposed",
        "'model': 'parts/cube.obj', 'variant': 'blue' | INVALID_ARGUMENT | variant: \"blue\"",
        "'model': 'parts/cube.obj', 'materials': {'pain': {'opacity': 0.5}} | INVALID_ARGUMENT | material: \"pain\"",
        "'model': 'parts/cube.obj', 'materials': {'*': {'roughness': 40}} | INVALID_MODEL | roughness: 40"
      })
  void anErrorNamesTheObjectAndTheField(String members, String reason, String cause) {
    String scene =
        ("{'framewire_scene': 1, 'objects': [{'name': 'lamp', " + members + "}]}")
            .replace('\'', '"');
    assertThat(rig.refusal(withCube(scene), front()))
        .startsWith(reason + " object \"lamp\": ")
        .contains(cause);
  }

  @Test
  void limitsCountTheWholeScene() {
    String wide =
        "{\"framewire_scene\": 1, \"objects\": ["
            + "{\"model\": \"X\"},".repeat(999)
            + "{\"model\": \"X\"}]}";
    SceneSource million =
        withCube(wide.replace("X", "inner")).toBuilder()
            .putFiles("inner", rig.file(wide.replace("X", "parts/cube.obj")))
            .build();
    assertThat(rig.refusal(million, front())).startsWith("LIMIT_EXCEEDED").contains("max-nodes");
    SceneSource bright =
        SceneSource.newBuilder()
            .addAllLights(Collections.nCopies(65, Light.getDefaultInstance()))
            .build();
    assertThat(rig.refusal(bright, front())).startsWith("LIMIT_EXCEEDED lights: 65");
    assertThat(rig.refusal(withCube(PAIR.replace(": 1,", ": 2,")), front()))
        .startsWith("UNSUPPORTED_FORMAT framewire_scene: 2");
    assertThat(rig.refusal(withCube(PAIR.replace("right", "left")), front()))
        .contains("no other object");
    assertThat(rig.refusal(withCube(PAIR), front("objects", "[{\"name\": \"lamp\"}]")))
        .contains("object: \"lamp\"", "\"left\"");
  }
}
