package dev.framewire.server.importer;

import static dev.framewire.server.importer.SceneRules.first;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.ImportMemory;
import dev.framewire.server.importer.mesh.Triangles;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Pointer;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Slot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vendors' conventions for colour and for what is hidden, and files that need a small repair. */
class VendorFilesTest {
  private static final float[] RED = {1, 0, 0, 1};
  private static final float[] BLUE = {0, 0, 1, 1};
  private static final String OBJECT = "<object id='1'>" + Fixtures.THREE_MF_MESH + "</object>";

  private static List<Primitive> drawn(Scene scene) {
    return scene.nodes().stream()
        .filter(node -> node.mesh() >= 0)
        .flatMap(node -> scene.meshes().get(node.mesh()).primitives().stream())
        .toList();
  }

  private static List<float[]> colors(Scene scene) {
    return drawn(scene).stream()
        .map(part -> scene.materials().get(part.material()).vector(Factor.BASE_COLOR))
        .toList();
  }

  private static Scene threeMf(Upload files) {
    return Fixtures.zipped("m.3mf", files).load();
  }

  private static byte[] strip(int faces) {
    var corners = new float[faces * 9];
    for (int i = 0; i < corners.length; i++) {
      int face = i / 9;
      corners[i] = Fixtures.TRIANGLE[i % 9] + face;
    }
    return Fixtures.binaryStl("", 0, corners);
  }

  @Test
  void anStlOfOneColourShowsIt() {
    byte[] visCam = strip(1);
    visCam[133] = (byte) 0xfc;
    assertThat(colors(new Upload("m", visCam).load())).containsExactly(RED);
    byte[] magics = Fixtures.binaryStl("COLOR=", 0, Fixtures.TRIANGLE);
    magics[8] = -1;
    assertThat(colors(new Upload("m", magics).load())).containsExactly(BLUE);
    magics[132] = 31;
    assertThat(colors(new Upload("m", magics).load())).containsExactly(RED);
  }

  @Test
  void partsWithNoMaterialAreMarked() {
    for (Upload upload :
        List.of(
            new Upload("m", strip(1)),
            new Upload("m.obj", Fixtures.OBJ),
            Fixtures.zipped("m", Fixtures.threeMf(OBJECT)))) {
      assertThat(upload.load().materials()).singleElement().matches(Material::unpainted);
    }
    assertThat(new Upload("m.obj", Fixtures.OBJ).with("m.mtl", Fixtures.MTL).load().materials())
        .noneMatch(Material::unpainted);
  }

  @ParameterizedTest
  @CsvSource({"200, -2, 200", "200, -30, 199", "201, 0, 200", "150, 0, 200"})
  void aNamelessStlThatIsSlightlyOffIsReadWithAWarning(int count, int extraBytes, int faces) {
    byte[] stl = strip(200);
    stl[80] = (byte) count;
    Scene scene = new Upload("m", Arrays.copyOf(stl, stl.length + extraBytes)).load();
    assertThat(first(scene).elementCount()).isEqualTo(faces);
    assertThat(scene.warnings()).extracting(Warning::code).containsExactly("INVALID_GEOMETRY");
  }

  @Test
  void aNamelessStlThatIsCutOffIsCalledTruncated() {
    new Upload("m", Arrays.copyOf(strip(200), 5000))
        .isRefused(Reason.INVALID_MODEL, "STL", "truncated");
  }

  @Test
  void aGzippedModelFindsItsSideFilesAndKeepsToTheLimit() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(Fixtures.OBJ.getBytes(UTF_8));
    }
    Upload upload =
        new Upload("m.obj.gz", bytes.toByteArray()).with("m.mtl", "newmtl skin\nKd 1 0 0");
    assertThat(colors(upload.loadOnDemand())).containsExactly(RED);
    upload.limit(Limit.ZIP_BYTES, 10).isRefused(Reason.LIMIT_EXCEEDED, "--max-zip-bytes");
    new Upload("m.gz", Arrays.copyOf(bytes.toByteArray(), 30))
        .isRefused(Reason.INVALID_MODEL, "gzip", "truncated");
  }

  @Test
  void polypaintColoursTheVertices() {
    String obj = "v 0 0 0\nv 1 0 0\nv 0 1 0\n#MRGB ffff0000ff00ff00\n#MRGB 000000ff\nf 1 2 3";
    assertThat(first(new Upload("m.obj", obj).load()).colors())
        .containsExactly(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "s.<UDIM>.png, s.1001.png, s.1012.png",
    "s.1001.png, s.1001.png, s.1012.png",
    "s_<UVTILE>.png, s_u1_v1.png, s_u2_v2.png"
  })
  void eachUdimTileGetsItsImage(String name, String low, String high) {
    Scene scene =
        new Upload("m.obj", Fixtures.OBJ + "vt 1.5 1.5\nf 1/4 2/4 3/4")
            .with("m.mtl", Fixtures.MTL.replace("wood.png", name))
            .with(low, Fixtures.png(-1))
            .with(high, Fixtures.png(-2))
            .loadOnDemand();
    assertThat(scene.warnings()).isEmpty();
    assertThat(drawn(scene))
        .map(
            part ->
                requireNonNull(
                    scene.materials().get(part.material()).textures().get(Slot.BASE_COLOR)))
        .map(use -> scene.images().get(use.image()).name())
        .containsExactly(low, high);
  }

  @Test
  void bambuPartsHaveTheirFilamentsAndHelpersAreLeftOut() {
    String objects =
        OBJECT.replace("'1'", "'2'")
            + OBJECT.replace("'1'", "'3'")
            + OBJECT.replace("'1'", "'4'")
            + "<object id='1'><components><component objectid='2'/><component objectid='3'/><component objectid='4'/></components></object>";
    String settings =
"""
<config><object id="1"><metadata key="extruder" value="2"/>
<part id="2" subtype="normal_part"><metadata key="extruder" value="1"/></part>
<part id="3" subtype="negative_part"/><part id="4" subtype="normal_part"/></object></config>
""";
    assertThat(
            colors(
                threeMf(
                    Fixtures.threeMf(objects)
                        .with("Metadata/model_settings.config", settings)
                        .with(
                            "Metadata/project_settings.config",
                            "{\"filament_colour\": [\n\"#FF0000\",\n\"#0000FF\"]}"))))
        .containsExactly(RED, BLUE);
  }

  @Test
  void prusaVolumesAreRangesOfTrianglesAndPaintSplitsThem() {
    String object =
        OBJECT.replace(
            "</triangles>",
            "<triangle v1='0' v2='1' v3='2' slic3rpe:mmu_segmentation='081'/></triangles>");
    String settings =
"""
<config><object id="1"><volume firstid="0" lastid="0">
<metadata type="volume" key="volume_type" value="SupportBlocker"/></volume>
<volume firstid="1" lastid="1"/></object></config>
""";
    Scene scene =
        threeMf(
            Fixtures.threeMf(object)
                .with("Metadata/Slic3r_PE_model.config", settings)
                .with(
                    "Metadata/Slic3r_PE.config",
                    "; extruder_colour = \"\";#0000FF\n; filament_colour = #FF0000;#00FF00\n"));
    assertThat(colors(scene)).containsExactly(BLUE, RED);
    assertThat(drawn(scene).get(0).positions()).containsExactly(0.5f, 0.5f, 0, 0, 1, 0, 0, 0, 0);
    assertThat(drawn(scene).get(1).elementCount()).isEqualTo(1);
    assertThat(scene.warnings())
        .singleElement()
        .matches(warning -> warning.message().contains("slic3rpe"));
  }

  @Test
  void slicesAddNoVertices() {
    String slices =
        "<slicestack id='2'><slice><vertices><vertex x='9' y='9'/></vertices></slice></slicestack>";
    assertThat(first(threeMf(Fixtures.threeMf(slices + OBJECT + slices))).positions())
        .containsExactly(Fixtures.TRIANGLE);
  }

  @ParameterizedTest
  @CsvSource({"butt, 1", "sphere, 1.25"})
  void aBeamIsAClosedSolid(String cap, double end) {
    Primitive part =
        first(
            threeMf(
                Fixtures.threeMf(
                    OBJECT.replaceFirst(
                        "<triangles>.*</triangles>",
                        "<beamlattice radius='0.25' cap='"
                            + cap
                            + "'><beams><beam v1='0' v2='1'/></beams></beamlattice>"))));
    assertThat(Triangles.isClosed(part)).isTrue();
    assertThat(
            IntStream.range(0, part.vertexCount())
                .mapToDouble(i -> part.positions()[i * 3])
                .max()
                .orElseThrow())
        .isCloseTo(end, within(1e-5));
  }

  @Test
  void gltfPointersAndVisibilityAreRead() {
    var gltf =
        new GltfFixture()
            .set("materials", "[{emissiveFactor: [1, 1, 1]}]")
            .set("nodes.0.extensions.KHR_node_visibility.visible", false);
    int time = gltf.floats("SCALAR", 2);
    gltf.set(
        "animations",
        "[{channels: [], samplers: [{input: %d, output: %d}, {input: %d, output: %d}]}]"
            .formatted(time, time, time, gltf.floats("VEC3", 1, 0, 0.5f)));
    List<String> pointers =
        List.of(
            "/materials/0/extensions/KHR_materials_emissive_strength/emissiveStrength",
            "/materials/0/emissiveFactor",
            "/materials/0/normalTexture/scale",
            "/nodes/0/translation",
            "/materials/7/alphaCutoff");
    for (int i = 0; i < pointers.size(); i++) {
      gltf.set(
          "animations.0.channels." + i,
          "{sampler: %d, target: {path: pointer, extensions: {KHR_animation_pointer: {pointer: '%s'}}}}"
              .formatted(i % 2, pointers.get(i)));
    }
    Scene scene = gltf.load();
    Material material = scene.materials().get(0);
    for (Animation.PointerTrack track : scene.animations().get(0).pointers()) {
      material =
          ((Pointer.OfMaterial) track.pointer())
              .apply(
                  material,
                  IntStream.range(0, track.values().length)
                      .mapToDouble(i -> track.values()[i])
                      .toArray());
    }
    assertThat(material.vector(Factor.EMISSIVE)).containsExactly(2, 0, 1);
    assertThat(material.scalar(Factor.NORMAL_SCALE)).isEqualTo(2);
    assertThat(scene.animations().get(0).tracks()).hasSize(1);
    assertThat(scene.nodes().get(0).visible()).isFalse();
    assertThat(scene.warnings()).extracting(Warning::code).containsExactly("INVALID_ANIMATION");
  }

  @Test
  void anImageBasedLightBringsItsFaces() {
    Scene scene =
        new GltfFixture()
            .set("images", "[{uri: 'sky.png'}]")
            .set("scenes.0.extensions.EXT_lights_image_based.light", 0)
            .set(
                "extensions.EXT_lights_image_based.lights",
                "[{intensity: 2, specularImages: [[0, 0, 0, 0, 0, 0]]}]")
            .upload()
            .with("sky.png", Fixtures.png(-1))
            .loadOnDemand();
    assertThat(requireNonNull(scene.imageLight()).faces()).hasSize(6);
    assertThat(scene.imageLight().intensity()).isEqualTo(2);
  }

  @Test
  void importsShareTheirNativeMemoryAndReturnIt() {
    Limits limits = Limits.DEFAULT.with(Limit.IMPORT_TOTAL_BYTES, 1000);
    var idle = new AtomicLong(500);
    var memory = new ImportMemory(limits, idle::get, () -> idle.set(0));
    try (var running = new Budget(limits, new Cancellation(), memory);
        var late = new Budget(limits, new Cancellation(), memory)) {
      running.bytes(600);
      assertThat(idle).hasValue(0);
      Upload.assertRefused(() -> late.bytes(600), Reason.OVERLOADED, "--max-import-total-bytes");
    }
    try (var alone = new Budget(limits, new Cancellation(), memory)) {
      alone.bytes(1000);
      Upload.assertRefused(() -> alone.bytes(1), Reason.LIMIT_EXCEEDED, "--max-import-total-bytes");
    }
  }
}
