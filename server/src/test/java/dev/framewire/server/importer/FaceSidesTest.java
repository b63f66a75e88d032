package dev.framewire.server.importer;

import static dev.framewire.server.importer.SceneRules.first;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faces that are doubled back to back, or wound against their normals or their neighbours. */
class FaceSidesTest {
  private static final String SQUARE =
      "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 0\nvn 0 0 1\n";

  private static Scene obj(String faces) {
    return new Upload("m.obj", SQUARE + faces)
        .with("m.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 0 1\n")
        .load();
  }

  private static long singleSided(Scene scene) {
    return scene.meshes().stream()
        .flatMap(mesh -> mesh.primitives().stream())
        .filter(part -> !scene.materials().get(part.material()).doubleSided())
        .mapToLong(Primitive::elementCount)
        .sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"f 1 4 3 2", "f 4 3 2 1", "g back\nf 4 3 2 1"})
  void onlyTheDoubledFacesBecomeSingleSidedHoweverTheyAreTriangulated(String back) {
    assertThat(singleSided(obj("usemtl a\nf 1 2 3 4\nf 2 5 3\nusemtl b\n" + back))).isEqualTo(4);
  }

  @Test
  void neighboursThatAreWoundDifferentlyAreNotTakenForDoubled() {
    assertThat(singleSided(obj("usemtl a\nf 1 2 3\nusemtl b\nf 1 4 3\nf 2 3 5"))).isZero();
  }

  @Test
  void aBackThatSharesTheFrontsNormalsGetsItsOwn() {
    Scene scene = obj("usemtl a\nf 1//1 2//1 3//1\nusemtl b\nf 3//1 2//1 1//1");
    assertThat(singleSided(scene)).isEqualTo(2);
    assertThat(requireNonNull(scene.meshes().get(0).primitives().get(1).normals())[2])
        .isEqualTo(-1);
  }

  @Test
  void aFaceIsRewoundToAgreeWithItsNormals() {
    assertThat(first(obj("f 1//1 2//1 3//1\nf 1//1 4//1 3//1")).indices())
        .containsExactly(0, 1, 2, 0, 2, 3);
  }

  @Test
  void aSingleSidedMeshThatIsAllInsideOutKeepsItsWinding() {
    var gltf = new GltfFixture();
    Primitive part =
        first(
            gltf.primitive("attributes.NORMAL", gltf.floats("VEC3", 0, 0, -1, 0, 0, -1, 0, 0, -1))
                .load());
    assertThat(part.positions()).containsExactly(Fixtures.TRIANGLE);
    assertThat(requireNonNull(part.normals())[2]).isEqualTo(1);
  }

  @Test
  void aGentleBendStaysSmoothAcrossAFaceThatIsWoundBackwards() {
    float[] corners = {0, 0, 0, 0, 1, 0, -1, 0, 0.2f, 0, 0, 0, 0, 1, 0, 1, 0, 0.2f};
    Primitive part = first(new Upload("m.stl", Fixtures.binaryStl("", 0, corners)).load());
    int[] indices = requireNonNull(part.indices());
    float[] normals = requireNonNull(part.normals());
    assertThat(normals[indices[0] * 3 + 2]).isCloseTo(1, within(1e-4f));
    assertThat(normals[indices[3] * 3 + 2]).isCloseTo(-1, within(1e-4f));
  }
}
