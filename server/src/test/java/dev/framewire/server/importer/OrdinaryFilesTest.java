package dev.framewire.server.importer;

import static dev.framewire.server.importer.Fixtures.MTL;
import static dev.framewire.server.importer.Fixtures.OBJ;
import static dev.framewire.server.importer.Fixtures.STL;
import static dev.framewire.server.importer.Fixtures.TRIANGLE;
import static dev.framewire.server.importer.SceneRules.looks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Reason;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Slot;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people really have them. Each must give the clean file's scene. */
class OrdinaryFilesTest {
  private static final byte[] WOOD = Fixtures.png(0xff804020);
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String CLEAN_STL = looks(new Upload("a.stl", STL).load());
  private static final String CLEAN_OBJ = looks(obj(MTL, "wood.png").load());

  private static Upload obj(String mtl, String texture) {
    return new Upload("m.obj", OBJ).with("m.mtl", mtl).with(texture, WOOD);
  }

  @Test
  void theCleanFilesAreWhatTheySeem() {
    Scene scene = obj(MTL, "wood.png").load();
    assertThat(scene.warnings()).isEmpty();
    assertThat(scene.materials().get(0).textures()).containsOnlyKeys(Slot.BASE_COLOR);
    assertThat(scene.materials().get(0).vector(Factor.BASE_COLOR)).containsExactly(1, 1, 1, 1);
    assertThat(SceneRules.first(scene).texCoords().get(0)).containsExactly(0, 1, 1, 1, 0, 0);
    assertThat(CLEAN_STL).contains("[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0]");
  }

  static Stream<Upload> stlFiles() {
    byte[] solid = Fixtures.binaryStl("solid part facet normal", 1, TRIANGLE);
    byte[] uncounted = solid.clone();
    uncounted[80] = 0;
    return Stream.of(
        new Upload("a.stl", solid),
        new Upload("a.stl", Arrays.copyOf(solid, solid.length + 7)),
        new Upload("a.stl", uncounted),
        new Upload("a.stl", Fixtures.binaryStl("", 0, TRIANGLE)),
        new Upload("a.stl", Fixtures.binaryStl("{ply", Float.NaN, TRIANGLE)),
        new Upload("a.stl", STL.replace("normal 0 0 1", "normal nan -1.#IND 0")),
        new Upload("A.STL", STL.toUpperCase(Locale.ROOT)),
        new Upload("a.stl", STL.replace("solid part", "solid vertex facet")),
        new Upload("a.stl", STL.replace('\n', ' ')),
        new Upload("a.stl", STL.replace("vertex 1 ", "vertex 1,0E+000 ")),
        new Upload("upload", solid),
        new Upload("a.obj", STL));
  }

  @ParameterizedTest
  @MethodSource("stlFiles")
  void stl(Upload upload) {
    assertThat(looks(upload.load())).isEqualTo(CLEAN_STL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "old wood.png | old wood.png",
        "\"old wood.png\" | old wood.png",
        "maps\\wood.png | maps/wood.png",
        ".\\\\maps\\\\wood.png | maps/wood.png",
        "C:\\Users\\Jo Doe\\Desktop\\wood.png | wood.png",
        "/home/jo/wood.png | textures/wood.png",
        "file:///C:/old%20wood.png | old wood.png",
        "Maps/WOOD.PNG | maps/wood.png",
        "-bm 1 wood.png | wood.png",
        "wood.png -bm 1 | wood.png",
        "-s 1 1 1 -o 0 0 -clamp off -mm 0 1 2 wood.png | 2 wood.png",
        "100%.png | 100%.png",
        "wood#1.png | wood#1.png",
        "caf\u00e9.png | cafe\u0301.png",
        "wood.png | ../textures/wood.png"
      })
  void textureNamesInAnMtl(String written, String stored) {

    assertThat(looks(obj(MTL.replace("wood.png", written), stored).load())).isEqualTo(CLEAN_OBJ);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Kd 0 0 0", "Kd 0.64 0.64 0.64", "Tr 1", "d 1\nTr 0.5", "KD 1"})
  void aTextureIsNotDarkenedOrHidden(String line) {
    assertThat(looks(obj(MTL.replace("Kd 1 1 1", line), "wood.png").load())).isEqualTo(CLEAN_OBJ);
  }

  @ParameterizedTest
  @ValueSource(strings = {"my lib.mtl", "\"my lib.mtl\"", ".\\MY LIB.MTL", "empty.mtl my lib.mtl"})
  void libraryAndMaterialNamesWithSpaces(String written) {
    Upload upload =
        new Upload("M.OBJ", OBJ.replace("m.mtl", written).replace("skin", "\"old skin\""))
            .with("my lib.mtl", MTL.replace("skin", "old skin"))
            .with("empty.mtl", "")
            .with("wood.png", WOOD);
    assertThat(looks(upload.load())).isEqualTo(CLEAN_OBJ);
  }

  static Stream<Function<String, byte[]>> encodings() {
    return Stream.of(
        text -> ("\ufeff" + text).getBytes(UTF_8),
        text -> ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE),
        text -> ("\ufeff" + text).getBytes(StandardCharsets.UTF_16BE),
        text -> text.getBytes(StandardCharsets.UTF_16LE),
        text -> ("\ufeff" + text).getBytes(Charset.forName("UTF-32LE")),
        text -> text.replace("\n", "\r\n").getBytes(UTF_8),
        text -> text.replace("\n", "\r").getBytes(UTF_8),
        text -> text.stripTrailing().getBytes(UTF_8),
        text -> text.getBytes(WINDOWS));
  }

  @ParameterizedTest
  @MethodSource("encodings")
  void everyTextFormatInEveryEncoding(Function<String, byte[]> encode) {
    String name = "b\u00f8k.png";
    Upload obj =
        new Upload("m", encode.apply(OBJ.replace("skin", "h\u00e4ut")))
            .with("m.mtl", encode.apply(MTL.replace("wood.png", name).replace("skin", "h\u00e4ut")))
            .with(name, WOOD);
    assertThat(looks(obj.load())).isEqualTo(CLEAN_OBJ);
    assertThat(looks(new Upload("m", encode.apply(STL)).load())).isEqualTo(CLEAN_STL);
    for (String text : List.of(Fixtures.PLY, new GltfFixture().textured(name).text())) {
      assertThat(looks(new Upload("m", encode.apply(text)).with(name, WOOD).load()))
          .isEqualTo(looks(new Upload("m", text).with(name, WOOD).load()));
    }
    String part =
        Fixtures.threeMfPart(
            "<object id='1' name='b\u00f8k'>" + Fixtures.THREE_MF_MESH + "</object>",
            "<item objectid='1'/>");
    Scene threeMf = Fixtures.zipped("m", new Upload("3D/3dmodel.model", encode.apply(part))).load();
    assertThat(looks(threeMf)).isEqualTo(CLEAN_STL);
    assertThat(threeMf.nodes().get(0).name()).isEqualTo("b\u00f8k");
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS, \u6728\u76ee.png",
    "GBK, \u6728\u7eb9.png",
    "windows-1251, \u0434\u0443\u0431.png"
  })
  void namesInOtherCodePages(String charset, String name) {
    Upload upload =
        obj(MTL, name)
            .with("m.mtl", MTL.replace("wood.png", name).getBytes(Charset.forName(charset)));
    assertThat(looks(upload.load())).isEqualTo(CLEAN_OBJ);
    assertThat(looks(upload.loadOnDemand())).isEqualTo(CLEAN_OBJ);
  }

  @ParameterizedTest
  @CsvSource({
    "old%20wood.png, old wood.png",
    "old wood.png, old wood.png",
    "a%20b.png, a%20b.png",
    "a+b.png, a+b.png",
    "%E6%9C%A8.png, \u6728.png",
    "\u6728.png, \u6728.png",
    "./maps/../wood.png, wood.png"
  })
  void gltfUris(String uri, String stored) {
    String clean = looks(new GltfFixture().textured("w.png").upload().with("w.png", WOOD).load());
    Upload upload = new GltfFixture().textured(uri).upload().with(stored, WOOD);
    assertThat(looks(upload.load())).isEqualTo(clean);
    assertThat(looks(upload.loadOnDemand())).isEqualTo(clean);
  }

  @Test
  void anImageWhoseStatedTypeIsWrong() {
    String uri = "data:image/jpeg;base64," + Base64.getEncoder().encodeToString(WOOD);
    assertThat(new GltfFixture().textured(uri).load().images()).hasSize(1);
    assertThat(looks(obj(MTL.replace(".png", ".jpg"), "wood.jpg").load())).isEqualTo(CLEAN_OBJ);
  }

  @Test
  void aZipWithOneTopFolderAndClutter() {
    Upload content =
        new Upload("My Model/m.OBJ", OBJ)
            .with("My Model/", "")
            .with("My Model/m.mtl", MTL)
            .with("My Model\\Textures\\Wood.png", WOOD)
            .with("My Model/.DS_Store", "x")
            .with("._m.obj", "\0\5\26\7")
            .with("__MACOSX/a.glb", "\0\5\26\7");
    assertThat(looks(Fixtures.zipped("upload", content).load())).isEqualTo(CLEAN_OBJ);
  }

  @Test
  void aZipInsideAZipWithTexturesBesideIt() {
    byte[] inner = Fixtures.zip(new Upload("m.obj", OBJ).with("m.mtl", MTL).files);
    Upload outer = new Upload("source/m.zip", inner).with("textures/wood.png", WOOD);
    assertThat(looks(Fixtures.zipped("m.zip", outer).load())).isEqualTo(CLEAN_OBJ);
  }

  @ParameterizedTest
  @ValueSource(strings = {"IBM437", "windows-1252"})
  void aZipWithLegacyNames(String charset) {
    Upload content = obj(MTL.replace("wood", "ch\u00eane"), "ch\u00eane.png");
    Upload zip = new Upload("m.zip", Fixtures.zip(content.files, Charset.forName(charset)));
    assertThat(looks(zip.load())).isEqualTo(CLEAN_OBJ);
  }

  @Test
  void aZipOfSeveralModelsSaysWhichIsUsed() {
    Scene scene = Fixtures.zipped("m.zip", obj(MTL, "wood.png").with("other.stl", STL)).load();
    assertThat(scene.warnings()).singleElement().asString().contains("SEVERAL_MODELS", "m.obj");
  }

  @Test
  void missingAndUnreadableSideFilesAreWarningsThatNameThem() {
    assertThat(new Upload("m.obj", OBJ).loadOnDemand().warnings())
        .singleElement()
        .asString()
        .contains("FILE_MISSING", "m.mtl");
    Scene untextured = obj(MTL.replace("1 1 1", "0 0 0"), "other.png").loadOnDemand();
    assertThat(untextured.warnings())
        .singleElement()
        .asString()
        .contains("FILE_MISSING", "wood.png");
    assertThat(untextured.materials().get(0).scalar(Factor.BASE_COLOR)).isPositive();
    assertThat(obj(MTL, "wood.png").with("wood.png", "junk").load().warnings())
        .singleElement()
        .asString()
        .contains("INVALID_IMAGE", "wood.png");
  }

  @Test
  void sideFilesAreAskedForTogetherAndFromTheFolderThatNamesThem() {
    GltfFixture gltf = new GltfFixture().textured("../a.png");
    Upload model =
        new Upload("x/m.gltf", gltf.text("m.bin"))
            .with("x/m.bin", gltf.buffer())
            .with("a.png", WOOD);
    assertThat(model.loadOnDemand().warnings()).isEmpty();
    assertThat(model.asked).containsExactly(List.of("x/m.bin", "a.png"));

    Upload obj =
        new Upload("m.obj", OBJ.replace("m.mtl", "lib\\m.mtl"))
            .with("lib/m.mtl", MTL + "map_Ke glow.png\nnewmtl unused\nmap_Kd unused.png")
            .with("lib/wood.png", WOOD);
    obj.loadOnDemand();
    assertThat(obj.asked)
        .containsExactly(List.of("lib/m.mtl"), List.of("lib/wood.png", "lib/glow.png"));
  }

  @Test
  void emptyAndForeignFilesAreRefusedInWords() {
    new Upload("m.glb", "").isRefused(Reason.INVALID_MODEL, "m.glb", "empty");
    new Upload("m.glb", WOOD).isRefused(Reason.UNSUPPORTED_FORMAT, "m.glb", "glTF, FBX, OBJ");
    new Upload("m.obj", WOOD).isRefused(Reason.UNSUPPORTED_FORMAT, "m.obj");
    new Upload("m.stl", WOOD).isRefused(Reason.UNSUPPORTED_FORMAT, "m.stl");
    new Upload("m.obj", "# nothing\n").isRefused(Reason.NO_GEOMETRY, "no geometry");
    Fixtures.zipped("m.zip", new Upload("a.png", WOOD))
        .isRefused(Reason.UNSUPPORTED_FORMAT, "no model");
    byte[] zip = Fixtures.zip(obj(MTL, "wood.png").files);
    new Upload("m.zip", Arrays.copyOf(zip, zip.length / 2))
        .isRefused(Reason.INVALID_MODEL, "truncated");
  }
}
