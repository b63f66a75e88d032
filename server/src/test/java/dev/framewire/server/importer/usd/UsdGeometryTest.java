package dev.framewire.server.importer.usd;

import static dev.framewire.server.importer.usd.Stages.TRIANGLE;
import static dev.framewire.server.importer.usd.Stages.assertNear;
import static dev.framewire.server.importer.usd.Stages.bounds;
import static dev.framewire.server.importer.usd.Stages.boundsAt;
import static dev.framewire.server.importer.usd.Stages.moved;
import static dev.framewire.server.importer.usd.Stages.upload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.SceneRules;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsdGeometryTest {
  private static final String QUADS =
      """
      int[] faceVertexCounts = [4, 4]
      int[] faceVertexIndices = [0, 1, 4, 3, 1, 2, 5, 4]
      point3f[] points = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0), (1, 1, 0), (2, 1, 0)]
      """;
  private static final String FLAT = QUADS + "token subdivisionScheme = 'none'\n";
  private static final String CUBE =
      """
      int[] faceVertexCounts = [4, 4, 4, 4, 4, 4]
      int[] faceVertexIndices = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5]
      point3f[] points = [(-1, -1, -1), (1, -1, -1), (-1, 1, -1), (1, 1, -1), (-1, -1, 1), (1, -1, 1), (-1, 1, 1), (1, 1, 1)]
      """;

  private static Scene mesh(String body) {
    return upload("def Mesh 'M' {\n" + body + "\n}").load();
  }

  /** Positive if the faces turn outward. */
  private static double volume(Scene scene) {
    Primitive part = SceneRules.first(scene);
    float[] p = SceneRules.byCorner(part, part.positions());
    double sum = 0;
    for (int i = 0; i < p.length; i += 9) {
      sum +=
          new Vector3d(p[i], p[i + 1], p[i + 2])
              .cross(p[i + 3], p[i + 4], p[i + 5])
              .dot(p[i + 6], p[i + 7], p[i + 8]);
    }
    return sum / 6;
  }

  /** The expected values are at the corners of the four triangles. */
  @ParameterizedTest
  @CsvSource({
    "constant, 5, 555555555555",
    "uniform, 12, 111111222222",
    "vertex, 012345, 014043125154",
    "varying, 543210, 541512430401",
    "faceVarying, 01234567, 012023456467"
  })
  void aPrimvarReachesItsCorners(String interpolation, String values, String expected) {
    String plain = values.replaceAll("(.)", "($1, 0),");
    String indexed = "0123456789".replaceAll("(.)", "($1, 0),");
    String primvar = "texCoord2f[] primvars:st = [%s] (interpolation = '" + interpolation + "')\n";
    for (String text :
        List.of(
            primvar.formatted(plain),
            primvar.formatted(indexed)
                + "int[] primvars:st:indices = ["
                + values.replaceAll("(.)", "$1,")
                + "]")) {
      Primitive part = SceneRules.first(mesh(FLAT + text));
      float[] uv = part.texCoords().get(0);
      assertThat(
              Arrays.stream(part.indices())
                  .mapToObj(i -> "" + (int) uv[2 * i])
                  .collect(Collectors.joining()))
          .isEqualTo(expected);
      assertThat(uv[1]).isEqualTo(1);
    }
  }

  @Test
  void orientationHolesAndBadIndices() {
    String polygons = CUBE + "token subdivisionScheme = 'none'\n";
    assertThat(volume(mesh(polygons))).isEqualTo(8);
    assertThat(volume(mesh(polygons + "token orientation = 'leftHanded'"))).isEqualTo(-8);
    assertNear(bounds(mesh(FLAT + "int[] holeIndices = [0]")), 1, 0, 0, 2, 1, 0);
    assertThat(
            mesh(FLAT + "normal3f[] normals = [(0, 0, 1)] (interpolation = 'vertex')").warnings())
        .hasSize(1);
    upload("def Mesh 'M' {" + TRIANGLE.replace("1, 2]", "1, 9]") + "}")
        .isRefused(Reason.INVALID_MODEL, "/M", "9");
    upload("def Mesh 'M' {" + TRIANGLE.replace("[3]", "[2000000000]") + "}")
        .isRefused(Reason.INVALID_MODEL, "vertex counts");
  }

  @ParameterizedTest
  @CsvSource({"Cube, 8", "Sphere, 4.189", "Cylinder, 6.283", "Cone, 2.094", "Capsule, 1.309"})
  void aShapeHasItsVolumeAboutAnyAxis(String type, double expected) {
    for (String axis : List.of("X", "Y", "Z")) {
      Scene scene = upload("def " + type + " 'S' { token axis = '" + axis + "' }").load();
      assertThat(volume(scene)).isCloseTo(expected, within(0.02));
      assertThat(bounds(scene)[3 + "XYZ".indexOf(axis)]).isCloseTo(1, within(1e-6));
    }
  }

  @Test
  void catmullClarkNearsItsLimitSurface() {
    Scene scene = mesh(CUBE);
    // A cube's corners end at half their distance, and its face centres at 68/81 of theirs.
    assertThat(SceneRules.first(scene).positions()[0]).isCloseTo(-0.5f, within(0.002f));
    assertThat(bounds(scene)[3]).isCloseTo(68.0 / 81, within(0.003));
    assertThat(SceneRules.first(scene).normals()[0]).isCloseTo(-0.577f, within(0.002f));
    assertNear(bounds(mesh(QUADS)), 0, 0, 0, 2, 1, 0);
  }

  @Test
  void creasesKeepEdgesAsSharpAsTheySay() {
    String creases =
        CUBE
            + "int[] creaseIndices = [0, 1, 3, 2, 0, 4, 5, 7, 6, 4, 1, 5, 3, 7, 2, 6]\nint[] creaseLengths = [10, 2, 2, 2]\nfloat[] creaseSharpnesses = [%s, %<s, %<s, %<s]";
    assertThat(volume(mesh(creases.formatted(10)))).isCloseTo(8, within(1e-4));
    assertThat(volume(mesh(creases.formatted(1.5))))
        .isStrictlyBetween(volume(mesh(creases.formatted(1))), volume(mesh(creases.formatted(2))));
    assertThat(
            SceneRules.first(
                    mesh(CUBE + "int[] cornerIndices = [0]\nfloat[] cornerSharpnesses = [10]"))
                .positions())
        .startsWith(-1, -1, -1);
  }

  @Test
  void loopTakesATetrahedronsCornersToAFifth() {
    Scene scene =
        mesh(
            "int[] faceVertexCounts = [3, 3, 3, 3]\nint[] faceVertexIndices = [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2]\npoint3f[] points = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]\ntoken subdivisionScheme = 'loop'");
    assertThat(SceneRules.first(scene).positions()[0]).isCloseTo(0.2f, within(0.002f));
    assertThat(volume(scene)).isPositive();
  }

  @Test
  void subdivisionKeepsTextureSeams() {
    Primitive part =
        SceneRules.first(
            mesh(
                QUADS
                    + "texCoord2f[] primvars:st = [(0, 0), (1, 0), (1, 1), (0, 1), (5, 0), (6, 0), (6, 1), (5, 1)] (interpolation = 'faceVarying')"));
    for (int i = 0; i < part.vertexCount(); i++) {
      assertThat(Math.round(1000 * (part.texCoords().get(0)[2 * i] - part.positions()[3 * i])))
          .isIn(0, 4000);
    }
  }

  @Test
  void pointsAndCurves() {
    String points = "point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (5, 5, 5), (6, 5, 5)]\n";
    assertThat(SceneRules.first(upload("def Points 'P' {" + points + "}").load()).elementCount())
        .isEqualTo(5);
    assertThat(
            SceneRules.first(
                    upload("def BasisCurves 'C' {" + points + "int[] curveVertexCounts = [3, 2] }")
                        .load())
                .indices())
        .containsExactly(0, 1, 1, 2, 3, 4);
  }

  @Test
  void transformOperationsApplyFromTheLast() {
    String ops =
        "double3 xformOp:translate:pivot = (1, 0, 0)\nfloat3 xformOp:rotateZXY = (90, 0, 90)\ntoken[] xformOpOrder = [%s 'xformOp:translate:pivot', 'xformOp:rotateZXY', '!invert!xformOp:translate:pivot']";
    String text = "def Xform 'X' {" + moved(100) + "def Mesh 'M' {" + TRIANGLE + ops + "} }";
    assertNear(bounds(upload(text.formatted("")).load()), 100, 0, -1, 101, 0, 0);
    assertNear(bounds(upload(text.formatted("'!resetXformStack!',")).load()), 0, 0, -1, 1, 0, 0);
  }

  @Test
  void instancersNest() {
    Scene scene =
        upload(
                """
                def PointInstancer 'Outer' {
                  rel prototypes = <Inner>; int[] protoIndices = [0, 0, 0]; int64[] invisibleIds = [2]
                  point3f[] positions = [(0, 0, 0), (0, 10, 0), (0, 99, 0)]; float3[] scales = [(1, 1, 1), (2, 2, 2), (1, 1, 1)]
                  def PointInstancer 'Inner' {
                    rel prototypes = <C>; int[] protoIndices = [0, 0]; point3f[] positions = [(0, 0, 0), (0, 0, 4)]
                    def Cube 'C' { %s }
                  }
                }
                """
                    .formatted(moved(1)))
            .load();
    assertNear(bounds(scene), 0, -1, -2, 4, 12, 10);
    assertThat(scene.nodes()).hasSize(2);
  }

  @Test
  void aTurnBetweenTwoSamplesGoesAllTheWayRound() {
    Scene scene =
        upload(
                "(startTimeCode = 100; endTimeCode = 196)\ndef Mesh 'M' {"
                    + TRIANGLE
                    + "float xformOp:rotateZ.timeSamples = { 100: 0, 196: 360 }\ntoken[] xformOpOrder = ['xformOp:rotateZ'] }")
            .load();
    assertNear(boundsAt(scene, 2), -1, -1, 0, 0, 0, 0);
  }

  @Test
  void pointsVisibilityAndInstancesChangeWithTime() {
    String points =
        "point3f[] points.timeSamples = { 0: [(0, 0, 0), (1, 0, 0), (0, 1, 0)], 24: [(0, 0, 0), (3, 0, 0), (0, 1, 0)] }\n";
    Scene scene =
        upload(
                "def Mesh 'M' {"
                    + TRIANGLE
                    + points
                    + "}\ndef Cube 'C' { token visibility.timeSamples = { 0: 'invisible', 18: 'inherited', 24: 'inherited' } }")
            .load();
    assertNear(boundsAt(scene, 0.5), 0, 0, 0, 2, 1, 0);
    assertNear(boundsAt(scene, 0.75), -1, -1, -1, 2.5, 1, 1);
    Scene moving =
        upload(
                "def PointInstancer 'P' { rel prototypes = <C>; int[] protoIndices = [0]; point3f[] positions.timeSamples = { 0: [(0, 0, 0)], 24: [(4, 0, 0)] }; def Cube 'C' {} }")
            .load();
    assertNear(boundsAt(moving, 0.5), 1, -1, -1, 3, 1, 1);
  }

  @Test
  void aSkeletonAndABlendShapeMoveAMesh() {
    String shift = "((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (%d, 0, 0, 1))";
    Scene scene =
        upload(
                """
                def SkelRoot 'R' {
                  rel skel:skeleton = <Bones>; rel skel:animationSource = <Move>
                  def Mesh 'M' {
                    %s
                    token[] skel:joints = ['a/b']; matrix4d primvars:skel:geomBindTransform = %s
                    int[] primvars:skel:jointIndices = [0]; float[] primvars:skel:jointWeights = [1]
                    token[] skel:blendShapes = ['lift']; rel skel:blendShapeTargets = <Lift>
                    def BlendShape 'Lift' { vector3f[] offsets = [(0, 0, 6)]; int[] pointIndices = [1] }
                  }
                  def Skeleton 'Bones' {
                    token visibility = 'invisible'; token[] joints = ['a', 'a/b']
                    matrix4d[] bindTransforms = [%s, %2$s]; matrix4d[] restTransforms = [%3$s, %3$s]
                  }
                  def SkelAnimation 'Move' {
                    token[] joints = ['a/b']; float3[] translations = [(1, 0, 0)]; half3[] scales = [(1, 1, 1)]
                    quatf[] rotations.timeSamples = { 0: [(1, 0, 0, 0)], 48: [(0, 0, 0, 1)] }
                    token[] blendShapes = ['other', 'lift']; float[] blendShapeWeights.timeSamples = { 0: [1, 0], 48: [1, 1] }
                  }
                }
                """
                    .formatted(TRIANGLE, shift.formatted(2), shift.formatted(1)))
            .load();
    assertNear(bounds(scene), 2, 0, 0, 3, 1, 0);
    assertNear(boundsAt(scene, 1), 1, 0, 0, 2, 1, 3);
  }

  @Test
  void camerasAndLightsTakeGltfsUnits() {
    Scene scene =
        upload(
                "def Cube 'C' {}\ndef Camera 'Eye' { float focalLength = 10; float verticalAperture = 20 }\ndef DistantLight 'Sun' {}\ndef SphereLight 'Spot' { float intensity = 2; float inputs:exposure = 1; float inputs:shaping:cone:angle = 30 }")
            .load();
    assertThat(scene.cameras().get(0).extent()).isCloseTo(Math.PI / 2, within(1e-6));
    assertThat(scene.lights().get(0).intensity()).isCloseTo(3.36f, within(0.01f));
    assertThat(scene.lights().get(1).type()).isEqualTo(Light.Type.SPOT);
    assertThat(scene.lights().get(1).intensity()).isCloseTo((float) Math.PI, within(1e-4f));
  }
}
