package dev.framewire.server.importer;

import static dev.framewire.server.importer.GltfFixture.FLOAT;
import static dev.framewire.server.importer.SceneRules.first;
import static dev.framewire.server.importer.SceneRules.looks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Transform;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;

class GltfTest {
  private final GltfFixture gltf = new GltfFixture();

  @Test
  void binaryEmbeddedAndSeparateFilesGiveOneScene() {
    Scene binary = gltf.load();
    assertThat(first(binary).positions()).containsExactly(Fixtures.TRIANGLE);
    assertThat(looks(new Upload("m.gltf", gltf.text()).load())).isEqualTo(looks(binary));
    assertThat(looks(new Upload("m.gltf", gltf.text("m.bin")).with("m.bin", gltf.buffer()).load()))
        .isEqualTo(looks(binary));
  }

  @ParameterizedTest
  @CsvSource({
    "0, POINTS, 0 1 2 3",
    "1, LINES, 0 1 2 3",
    "2, LINES, 0 1 1 2 2 3 3 0",
    "3, LINES, 0 1 1 2 2 3",
    "4, TRIANGLES, 0 1 2",
    "5, TRIANGLES, 0 1 2 1 3 2",
    "6, TRIANGLES, 1 2 0 2 3 0"
  })
  void unrollsEveryMode(int mode, Primitive.Mode expected, String corners) {
    int positions = gltf.floats("VEC3", 0, 0, 0, 1, 0, 0, 2, 1, 0, 3, 0, 1);
    Primitive part =
        first(gltf.primitive("attributes.POSITION", positions).primitive("mode", mode).load());
    float[] points = SceneRules.byCorner(part, part.positions());
    assertThat(part.mode()).isEqualTo(expected);
    assertThat(IntStream.range(0, points.length / 3).mapToObj(i -> "" + (int) points[i * 3]))
        .containsExactly(corners.split(" "));
  }

  @Test
  void readsInterleavedNormalisedAndQuantisedAccessors() {
    int view =
        gltf.view(
            new byte[] {
              -128, 0, 127, 0, -1, 0, 51, 0, 127, 0, 0, 0, 0, -1, 0, 0, 0, 127, 0, 0, 0, 0, -1, 0
            });
    gltf.set("bufferViews." + view + ".byteStride", 8);
    int signed = gltf.accessor(view, 5120, "VEC3", 3);
    int unsigned = gltf.accessor(view, 5121, "VEC3", 3);
    gltf.set("accessors." + unsigned + ".byteOffset", 4)
        .set("accessors." + unsigned + ".normalized", true);
    gltf.primitive("attributes", "{POSITION: " + signed + ", COLOR_0: " + unsigned + "}");
    Primitive part = first(gltf.load());
    assertThat(part.positions()).containsExactly(-128, 0, 127, 127, 0, 0, 0, 127, 0);
    assertThat(part.colors()).containsExactly(1, 0, 0.2f, 1, 0, 1, 0, 1, 0, 0, 1, 1);
    gltf.set("accessors." + signed + ".normalized", true);
    assertThat(first(gltf.load()).positions()).startsWith(-1, 0, 1);
  }

  @Test
  void appliesSparseValuesToAViewOrToZeros() {
    String sparse =
        "{count: 1, indices: {bufferView: %d, componentType: 5121}, values: {bufferView: %d}}"
            .formatted(gltf.view((byte) 2), gltf.view(Fixtures.floats(7, 8, 9)));
    gltf.set("accessors.0.sparse", sparse);
    assertThat(first(gltf.load()).positions()).containsExactly(0, 0, 0, 1, 0, 0, 7, 8, 9);
    gltf.set("accessors.0.bufferView", "null");
    assertThat(first(gltf.load()).positions()).containsExactly(0, 0, 0, 0, 0, 0, 7, 8, 9);
  }

  @Test
  void ignoresWrongMinAndMax() {
    String clean = looks(gltf.load());
    gltf.set("accessors.0.min", "[5, 5, 5]").set("accessors.0.max", "[1e9, 6, 6]");
    assertThat(looks(gltf.load())).isEqualTo(clean);
  }

  @Test
  void normalisesSkinWeightsAndIgnoresJointsWithNone() {
    int joints = gltf.floats("VEC4", 0, 1, 99, 0, 1, 0, 0, 0, 0, 0, 0, 0);
    int weights = gltf.floats("VEC4", 1, 3, 0, 0, 0.5f, 0, 0, 0, 0, 0, 0, 0);
    gltf.primitive("attributes.JOINTS_0", joints).primitive("attributes.WEIGHTS_0", weights);
    gltf.set("nodes", "[{mesh: 0, skin: 0}, {}, {}]").set("skins", "[{joints: [1, 2]}]");
    Scene scene = gltf.load();
    assertThat(first(scene).influences().weights())
        .containsExactly(0.25f, 0.75f, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    assertThat(scene.skins().get(0).inverseBindMatrices()).hasSize(32).startsWith(1, 0, 0, 0, 0, 1);
    gltf.set("skins", "[{joints: [1]}]").upload().isRefused(Reason.INVALID_MODEL, "joint");
  }

  @Test
  void splitsTheMatrixOfAnAnimatedNodeAndDropsABrokenTrack() {
    int times = gltf.floats("SCALAR", 0, 2);
    int moves = gltf.floats("VEC3", 0, 0, 0, 1, 1, 1);
    gltf.set("nodes.0.matrix", "[0,2,0,0, 2,0,0,0, 0,0,2,0, 4,5,6,1]");
    gltf.set(
        "animations",
        """
        [{samplers: [{input: %d, output: %d}], channels: [
          {sampler: 0, target: {node: 0, path: translation}},
          {sampler: 0, target: {node: 0, path: rotation}}]}]
        """
            .formatted(times, moves));
    Scene scene = gltf.load();
    var trs = (Transform.Trs) scene.nodes().get(0).transform();
    assertThat(trs.translation()).containsExactly(4, 5, 6);
    assertThat(trs.scale()).containsExactly(-2, 2, 2);
    assertThat(trs.rotation()[2] / trs.rotation()[3]).isCloseTo(-1, within(1e-9));
    assertThat(scene.animations().get(0).duration()).isEqualTo(2);
    assertThat(scene.animations().get(0).tracks()).hasSize(1);
    assertThat(scene.warnings()).extracting(Warning::code).containsExactly("INVALID_ANIMATION");
  }

  @Test
  void readsInstancesLightsCamerasAndVariants() {
    int moves = gltf.floats("VEC3", 1, 2, 3, 4, 5, 6);
    gltf.set("nodes.0.extensions.EXT_mesh_gpu_instancing.attributes.TRANSLATION", moves)
        .set("nodes.0.extensions.KHR_lights_punctual.light", 0)
        .set("extensions.KHR_lights_punctual.lights", "[{type: spot, intensity: 3}]")
        .set("extensions.KHR_materials_variants.variants", "[{name: red}, {name: blue}]")
        .set("materials", "[{}, {}]")
        .primitive("extensions.KHR_materials_variants.mappings", "[{material: 1, variants: [1]}]")
        .set("cameras", "[{type: perspective, perspective: {yfov: 1, znear: 0.5}}]");
    Scene scene = gltf.load();
    assertThat(scene.nodes().get(0).instances()).hasSize(32).endsWith(4, 5, 6, 1);
    assertThat(scene.lights().get(0).range()).isInfinite();
    assertThat(scene.variants()).containsExactly("red", "blue");
    assertThat(first(scene).variantMaterials()).isEqualTo(Map.of(1, 1));
    assertThat(scene.cameras())
        .containsExactly(new SceneCamera("", false, 1, 0.5, Double.POSITIVE_INFINITY));
  }

  @ParameterizedTest
  @CsvSource({
    "ior, ior, IOR",
    "specular, specularFactor, SPECULAR",
    "clearcoat, clearcoatRoughnessFactor, CLEARCOAT_ROUGHNESS",
    "sheen, sheenRoughnessFactor, SHEEN_ROUGHNESS",
    "transmission, transmissionFactor, TRANSMISSION",
    "volume, attenuationDistance, ATTENUATION_DISTANCE",
    "dispersion, dispersion, DISPERSION",
    "iridescence, iridescenceThicknessMaximum, IRIDESCENCE_THICKNESS_MAXIMUM",
    "anisotropy, anisotropyRotation, ANISOTROPY_ROTATION",
    "diffuse_transmission, diffuseTransmissionFactor, DIFFUSE_TRANSMISSION",
    "pbrSpecularGlossiness, glossinessFactor, GLOSSINESS"
  })
  void readsMaterialExtensions(String extension, String property, Factor factor) {
    String name = "KHR_materials_" + extension;
    gltf.set("materials", "[{}]").set("materials.0.extensions." + name + "." + property, 0.75);
    Scene scene = gltf.set("extensionsRequired", "[" + name + "]").load();
    assertThat(scene.materials().get(0).factors()).containsOnlyKeys(factor);
    assertThat(scene.materials().get(0).scalar(factor)).isEqualTo(0.75f);
  }

  @Test
  void prefersAnExtensionsImageAndFallsBackToTheCoreOne() {
    gltf.textured("a.png").set("images.1", "{uri: 'b.webp'}");
    gltf.set("textures.0.extensions.EXT_texture_webp.source", 1);
    Upload both = gltf.upload().with("a.png", Fixtures.png(1)).with("b.webp", Fixtures.png(2));
    assertThat(both.loadOnDemand().images()).extracting(Image::name).containsExactly("b.webp");
    assertThat(both.asked).containsExactly(List.of("b.webp"));
    Scene fallback = gltf.upload().with("a.png", Fixtures.png(1)).loadOnDemand();
    assertThat(fallback.images()).extracting(Image::name).containsExactly("a.png");
  }

  @Test
  void decompressesMeshopt() {
    ByteBuffer packed = ByteBuffer.allocateDirect(1024);
    int size =
        (int)
            MeshOptimizer.meshopt_encodeVertexBuffer(
                packed, Upload.direct(Fixtures.floats(3, 1, 4, 1, 5, 9, 2, 6, 5)), 3, 12);
    gltf.view(Bytes.copy(packed, 0, size));
    String extension = "bufferViews.0.extensions.EXT_meshopt_compression";
    gltf.set(
            "buffers.1",
            "{byteLength: 36, extensions: {EXT_meshopt_compression: {fallback: true}}}")
        .set("bufferViews.0.buffer", 1)
        .set(extension, "{buffer: 0, byteOffset: 36, byteStride: 12, count: 3, mode: ATTRIBUTES}")
        .set(extension + ".byteLength", size);
    assertThat(first(gltf.load()).positions()).containsExactly(3, 1, 4, 1, 5, 9, 2, 6, 5);
    gltf.set(extension + ".byteLength", size - 9)
        .upload()
        .isRefused(Reason.INVALID_MODEL, "meshopt");
    gltf.set(extension + ".byteStride", 260).upload().isRefused(Reason.INVALID_MODEL, "byteStride");
  }

  @Test
  void namesUnknownExtensions() {
    gltf.set("extensionsUsed", "[ACME_fur]");
    assertThat(gltf.load().warnings()).singleElement().asString().contains("ACME_fur");
    gltf.set("extensionsRequired", "[ACME_fur]");
    gltf.upload().isRefused(Reason.UNSUPPORTED_EXTENSION, "ACME_fur");
  }

  @Test
  void leavesOutWhatUsesAPositionThatIsNotFiniteAndMendsNormals() {
    float nan = Float.NaN;
    gltf.primitive("attributes.POSITION", gltf.floats("VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0, nan, 0, 0))
        .primitive("attributes.NORMAL", gltf.floats("VEC3", 0, 0, 1, 0, 0, 0, nan, 0, 0, 0, 0, 1))
        .primitive("mode", 5);
    Scene scene = gltf.load();
    assertThat(first(scene).positions()).containsExactly(Fixtures.TRIANGLE);
    assertThat(first(scene).normals()).containsExactly(0, 0, 1, 0, 0, 1, 0, 0, 1);
    assertThat(scene.warnings()).extracting(Warning::code).containsExactly("INVALID_GEOMETRY");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "accessors.0.count | 4 | accessors[0] is out of range",
        "accessors.0.byteOffset | 1e18 | accessors[0] is out of range",
        "accessors.0.count | -1 | accessors[0].count: -1",
        "accessors.0.type | VEC2 | expected: VEC3",
        "accessors.0.componentType | 1 | componentType: 1",
        "bufferViews.0.byteLength | 400 | bufferViews[0] is out of range",
        "bufferViews.0.byteStride | 4 | byteStride",
        "buffers.0.byteLength | 400 | truncated",
        "meshes.0.primitives.0.attributes.POSITION | 9 | POSITION: 9 (expected: 0 to 0)",
        "meshes.0.primitives.0.material | 0 | material: 0",
        "meshes.0.primitives.0.mode | 7 | mode: 7",
        "nodes.0.mesh | 1 | nodes[0].mesh: 1",
        "nodes.0.children | [0] | cycle",
        "nodes | [{mesh: 0}, {children: [2]}, {children: [1]}] | cycle",
        "nodes | [{children: [1, 2]}, {children: [2]}, {mesh: 0}] | child of both",
        "nodes.0.scale | [1, NaN, 1] | nodes[0].scale[1]: NaN",
        "nodes.0.matrix | [1] | 16 numbers",
        "nodes | 5 | an array",
        "cameras | [{perspective: {yfov: NaN}}] | yfov: NaN",
        "scene | 3 | scene: 3"
      })
  void refusesBrokenFilesByName(String path, String value, String words) {
    gltf.set(path, value).upload().isRefused(Reason.INVALID_MODEL, words);
  }

  @Test
  void refusesAnIndexOutOfRange() {
    gltf.primitive("indices", gltf.accessor(gltf.view(new byte[] {0, 1, 3}), 5121, "SCALAR", 3));
    gltf.upload().isRefused(Reason.INVALID_MODEL, "vertex index", "3 (expected: 0 to 2)");
  }

  @Test
  void refusesAnAttributeOfAnotherLength() {
    gltf.primitive("attributes.NORMAL", gltf.accessor(0, FLOAT, "VEC3", 2));
    gltf.upload().isRefused(Reason.INVALID_MODEL, "NORMAL: 2");
  }

  @Test
  void refusesEveryTruncation() {
    for (byte[] whole : List.of(gltf.glb(), gltf.text().getBytes(UTF_8))) {
      for (int length = 4; length < whole.length; length++) {
        new Upload("m", Arrays.copyOf(whole, length)).isRefused(Reason.INVALID_MODEL, "truncated");
      }
    }
  }

  @Test
  void refusesOtherVersionsAMissingBufferAndNoGeometry() {
    new Upload("m.gltf", gltf.text("gone.bin")).isRefused(Reason.FILE_MISSING, "gone.bin");
    gltf.set("nodes.0", "{}").upload().isRefused(Reason.NO_GEOMETRY, "no geometry");
    gltf.set("asset.version", "'1.0'").upload().isRefused(Reason.UNSUPPORTED_FORMAT, "1.0");
  }
}
