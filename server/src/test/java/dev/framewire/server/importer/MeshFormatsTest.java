package dev.framewire.server.importer;

import static dev.framewire.server.importer.SceneRules.byCorner;
import static dev.framewire.server.importer.SceneRules.first;
import static dev.framewire.server.importer.SceneRules.looks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.TextScanner;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.TextureUse;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What OBJ, STL, PLY and 3MF can hold. */
class MeshFormatsTest {
  private static final String CORNERS = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

  private static Scene obj(String text) {
    return new Upload("m.obj", text).load();
  }

  @Test
  void objIndicesCountFromEitherEndAndLinesContinue() {
    String clean = looks(obj(CORNERS + "f 1 2 3"));
    assertThat(looks(obj(CORNERS + "f -3 -2 \\\n -1 # back"))).isEqualTo(clean);
    assertThat(looks(obj("f 1 2 3\n" + CORNERS))).isEqualTo(clean);
    assertThat(looks(obj(CORNERS + "f 1/1/1 2/2/2 3/3/3"))).isEqualTo(clean);
  }

  @Test
  void objGroupsBecomeNodesAndLinesAndPointsAreKept() {
    Scene scene = obj(CORNERS + "o lid\nf 1 2 3\ng wire frame\nl 1 2 3\np 1");
    assertThat(scene.nodes()).extracting(Node::name).containsExactly("lid", "wire frame");
    assertThat(scene.meshes().get(1).primitives())
        .extracting(part -> part.mode() + " " + part.elementCount())
        .containsExactly("LINES 2", "POINTS 1");
  }

  @Test
  void objVerticesAloneAreAPointCloud() {
    Primitive cloud = first(obj("v 0 0 0 1 0 0\nv 1 1 1 0 255 0"));
    assertThat(cloud.mode()).isEqualTo(Primitive.Mode.POINTS);
    assertThat(cloud.colors()).containsExactly(1, 0, 0, 1, 0, 1, 0, 1);
  }

  @Test
  void trianglesWithNoAreaAreDrawnAsEdgesOnlyIfThereIsNothingElse() {
    String sliver = "v 0 0 0\nv 1 2 3\nv -1 -2 -3\nf 1 2 3\n";
    Scene alone = new Upload("m.obj", sliver).load();
    assertThat(first(alone).mode()).isEqualTo(Primitive.Mode.LINES);
    assertThat(alone.warnings()).singleElement().asString().contains("area");
    Scene mixed = new Upload("m.obj", sliver + "o b\nv 1 0 0\nf 1 2 4\n").load();
    assertThat(first(mixed).mode()).isEqualTo(Primitive.Mode.TRIANGLES);
    assertThat(mixed.warnings()).isEmpty();
  }

  @Test
  void surveyCoordinatesKeepTheirMillimetres() {
    Scene scene = obj("v 6378137.001 0 0\nv 6378137.002 0 0\nv 6378137.001 0.001 0\nf 1 2 3");
    assertThat(first(scene).positions()[3]).isCloseTo(0.001f, within(1e-8f));
    assertThat(((Transform.Trs) scene.nodes().get(0).transform()).translation()[0])
        .isEqualTo(6378137.001);
  }

  @Property(tries = 60, seed = "1")
  void concavePolygonsAreCoveredExactly(
      @ForAll @Size(min = 4, max = 30) List<@IntRange(min = 1, max = 50) Integer> radii) {
    var text = new StringBuilder();
    var face = new StringBuilder("f");
    double step = 2 * Math.PI / radii.size();
    double area = 0;
    for (int i = 0; i < radii.size(); i++) {
      int radius = radii.get(i);
      text.append("v 0 " + radius * Math.sin(i * step) + " " + radius * Math.cos(i * step) + "\n");
      face.append(' ').append(i + 1);
      area += radius * radii.get((i + 1) % radii.size()) * Math.sin(step);
    }
    Primitive part = first(obj(text.toString() + face));
    double covered = 0;
    for (int i = 0; i < part.elementCount(); i++) {
      covered += CreaseNormals.faceNormal(part.positions(), part.indices(), i, new float[3], 0);
    }
    assertThat(covered).isCloseTo(area, within(area * 1e-4));
  }

  @Property(tries = 300, seed = "1")
  void numbersReadAsJavaReadsThem(
      @ForAll float value, @ForAll @IntRange(min = -25, max = 0) int power) {
    String text = Double.toString(value * Math.pow(10, power));
    var budget = new Budget(Limits.DEFAULT, new Cancellation());
    double read = new TextScanner(ByteBuffer.wrap(text.getBytes(UTF_8)), "", budget).nextNumber();
    assertThat(read).isCloseTo(Double.parseDouble(text), within(Math.ulp(read) * 4));
  }

  @Test
  void aCylinderIsRoundAndItsRimIsCrisp() {
    var text = new StringBuilder();
    var cap = new StringBuilder("f");
    for (int i = 0; i < 24; i++) {
      String ring = "v " + Math.cos(i * Math.PI / 12) + " " + Math.sin(i * Math.PI / 12);
      int next = (i + 1) % 24 * 2;
      text.append(ring + " 0\n" + ring + " 3\n");
      text.append("f %d %d %d %d\n".formatted(i * 2 + 1, next + 1, next + 2, i * 2 + 2));
      cap.append(' ').append(i * 2 + 2);
    }
    Primitive part = first(obj(text.toString() + cap));
    assertThat(part.vertexCount()).isEqualTo(72);
    for (int at = 0; at < part.normals().length; at += 3) {
      float[] normal = Arrays.copyOfRange(part.normals(), at, at + 3);
      float[] side = {part.positions()[at], part.positions()[at + 1], 0};
      assertThat(normal)
          .containsExactly(normal[2] > 0.5 ? new float[] {0, 0, 1} : side, within(1e-4f));
    }
  }

  @Test
  void anMtlBumpMapIsUsedOnlyIfItHoldsNormals() {
    var upload = new Upload("m.obj", Fixtures.OBJ).with("m.mtl", "newmtl skin\nbump -bm 2 b.png");
    Material bumpy = upload.with("b.png", Fixtures.png(0xff8080ff)).load().materials().get(0);
    assertThat(bumpy.textures()).containsOnlyKeys(Slot.NORMAL);
    assertThat(bumpy.scalar(Factor.NORMAL_SCALE)).isEqualTo(2);
    Material flat = upload.with("b.png", Fixtures.png(0xff808080)).load().materials().get(0);
    assertThat(flat.textures()).isEmpty();
  }

  @Test
  void mtlOpacityAndPlacement() {
    Upload upload = new Upload("m.obj", Fixtures.OBJ).with("a.png", Fixtures.png(0x80ffffff));
    upload.with("m.mtl", "newmtl skin\nmap_Kd -s 2 3 -o 0.5 0.25 a.png\nmap_d a.png");
    Material material = upload.load().materials().get(0);
    assertThat(material.alphaMode()).isEqualTo(Material.AlphaMode.BLEND);
    assertThat(material.textures()).containsOnlyKeys(Slot.BASE_COLOR);
    assertThat(material.textures().get(Slot.BASE_COLOR).transform())
        .isEqualTo(new TextureUse.UvTransform(0.5f, -2.25f, 0, 2, 3));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void binaryPlyEqualsText(boolean big) {
    String header = Fixtures.PLY.substring(0, Fixtures.PLY.indexOf("0 0 0"));
    byte[] head =
        header.replace("ascii", big ? "binary_big_endian" : "binary_little_endian").getBytes(UTF_8);
    ByteBuffer out = ByteBuffer.allocate(head.length + 58).put(head);
    out.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < 3; i++) {
      out.putFloat(i == 1 ? 1 : 0).putFloat(i == 2 ? 1 : 0).putFloat(0);
      out.put(out.position() + i, (byte) (i == 2 ? 188 : 255)).position(out.position() + 3);
    }
    out.put((byte) 3).putInt(0).putInt(1).putInt(2);
    Scene text = new Upload("m.ply", Fixtures.PLY).load();
    assertThat(looks(new Upload("m.ply", out.array()).load())).isEqualTo(looks(text));
    assertThat(first(text).colors()[10]).isCloseTo(0.5f, within(0.01f));
    new Upload("m.ply", Arrays.copyOf(out.array(), out.capacity() - 1))
        .isRefused(Reason.INVALID_MODEL, "truncated");
  }

  @Test
  void plyWithoutFacesIsAnUnlitPointCloud() {
    Scene scene = new Upload("m.ply", Fixtures.PLY.replace("face 1", "face 0")).load();
    assertThat(first(scene).mode()).isEqualTo(Primitive.Mode.POINTS);
    assertThat(scene.materials().get(first(scene).material()).unlit()).isTrue();
  }

  @Test
  void plyVerticesMayLackAListThatTheHeaderNames() {
    String ply =
        """
        ply
        format ascii 1.0
        element vertex 2
        property float x
        property float y
        property float z
        property list uchar uint vertex_indices
        end_header
        -1 2 3
        1 -2 -3 2 7 8
        """;
    assertThat(first(new Upload("m.ply", ply).load()).positions())
        .containsExactly(-1, 2, 3, 1, -2, -3);
  }

  @Test
  void plyFacesBringTheirOwnTextureCoordinates() {
    String text =
        Fixtures.PLY
            .replace("element vertex", "comment TextureFile a b.png\nelement vertex")
            .replace("end_header", "property list uchar float texcoord\nend_header")
            .replace("3 0 1 2", "3 0 1 2 6 0 0 1 0 0 1");
    Scene scene = new Upload("m.ply", text).with("a b.png", Fixtures.png(-1)).loadOnDemand();
    assertThat(scene.images()).hasSize(1);
    assertThat(byCorner(first(scene), first(scene).texCoords().get(0)))
        .containsExactly(0, 1, 1, 1, 0, 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLargeStlIsWeldedWhateverTheOrderOfItsFaces(boolean shuffled) {
    int side = 200;
    var faces = new ArrayList<>(IntStream.range(0, 2 * side * side).boxed().toList());
    if (shuffled) {
      Collections.shuffle(faces, new Random(1));
    }
    int[][] offsets = {{0, 0, 1, 0, 1, 1}, {0, 0, 1, 1, 0, 1}};
    float[] corners = new float[9 * faces.size()];
    for (int corner = 0; corner < corners.length / 3; corner++) {
      int face = faces.get(corner / 3);
      corners[3 * corner] = face / 2 % side + offsets[face % 2][2 * (corner % 3)];
      corners[3 * corner + 1] = face / 2 / side + offsets[face % 2][2 * (corner % 3) + 1];
    }

    Primitive part = first(new Upload("m.stl", Fixtures.binaryStl("", 0, corners)).load());

    assertThat(part.vertexCount()).isEqualTo((side + 1) * (side + 1));
    assertThat(byCorner(part, part.positions())).isEqualTo(corners);
  }

  @Test
  void stlFaceColoursAreUsedWhenTheyVary() {
    byte[] stl = Fixtures.binaryStl("", 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1);
    ByteBuffer.wrap(stl)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putShort(132, (short) 0xfc00)
        .putShort(182, (short) 0x801f);
    Primitive part = first(new Upload("m.stl", stl).load());
    assertThat(byCorner(part, part.colors())).startsWith(1, 0, 0, 1).endsWith(0, 0, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "X, 1, 0, 0",
    "Y, 0, 1, 0",
    "Z, 0, 0, 1",
    "NEGATIVE_X, -1, 0, 0",
    "NEGATIVE_Y, 0, -1, 0",
    "NEGATIVE_Z, 0, 0, -1"
  })
  void theUpAxisIsTurnedToY(UpAxis up, double x, double y, double z) {
    var turn = new Matrix4d().set(new Upload("m.stl", Fixtures.STL).up(up).load().orientation());
    assertThat(turn.transformDirection(new Vector3d(x, y, z)).y).isEqualTo(1);
    assertThat(turn.determinant()).isEqualTo(1);
    assertThat(new Upload("m.stl", Fixtures.STL).load().orientation())
        .isEqualTo(Transforms.turningUp(UpAxis.Z));
  }

  @Test
  void threeMfComponentsMayLieInOtherParts() {
    Upload content =
        Fixtures.threeMf(
                """
                <object id='1'><components>
                <component p:path='/3D/Part%20A.model' objectid='7' transform='1 0 0 0 1 0 0 0 1 4 5 6'/>
                <component p:path='/3d/part a.model' objectid='7'/></components></object>
                """)
            .with(
                "3D/Part A.model",
                Fixtures.threeMfPart("<object id='7'>" + Fixtures.THREE_MF_MESH + "</object>", ""));
    Scene scene = Fixtures.zipped("m.3mf", content).load();
    assertThat(scene.format()).isEqualTo("3mf");
    assertThat(scene.nodes()).extracting(Node::mesh).containsExactly(-1, 0, 0);
    assertThat(((Transform.Matrix) scene.nodes().get(1).transform()).elements())
        .endsWith(4, 5, 6, 1);
  }

  @Test
  void threeMfColoursMaterialsAndTextures() {
    String mesh =
        Fixtures.THREE_MF_MESH.replace(
            "</triangles>",
            """
            <triangle v1='0' v2='1' v3='2' pid='3' p1='0' p2='1' p3='1'/>
            <triangle v1='0' v2='1' v3='2' pid='6' p1='0'/></triangles>
            """);
    String resources =
        """
        <basematerials id='2'><base name='red' displaycolor='#FF0000'/></basematerials>
        <m:colorgroup id='3'><m:color color='#00FF00'/><m:color color='#0000FFFF'/></m:colorgroup>
        <m:texture2d id='4' path='/3D/a.png'/>
        <m:texture2dgroup id='5' texid='4'><m:tex2coord u='0.5' v='0.25'/></m:texture2dgroup>
        <m:multiproperties id='6' pids='2 5'><m:multi pindices='0 0'/></m:multiproperties>
        <object id='1' pid='2' pindex='0'>%s</object>
        """;
    Upload content = Fixtures.threeMf(resources.formatted(mesh)).with("3D/a.png", Fixtures.png(-1));
    Scene scene = Fixtures.zipped("m.3mf", content).load();
    List<Primitive> parts = scene.meshes().get(0).primitives();
    assertThat(scene.materials().get(parts.get(0).material()).vector(Factor.BASE_COLOR))
        .containsExactly(1, 0, 0, 1);
    assertThat(parts.get(1).colors()).containsExactly(0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 1);
    assertThat(parts.get(2).texCoords().get(0)).startsWith(0.5f, 0.75f);
    assertThat(scene.materials().get(parts.get(2).material()).textures()).hasSize(1);
  }

  @Test
  void threeMfReadsNoEntities() {
    String part =
        Fixtures.threeMfPart(
                "<object id='1' name='&e;'>" + Fixtures.THREE_MF_MESH + "</object>", "")
            .replace("<model", "<!DOCTYPE model [<!ENTITY e 'expanded'>]><model");
    Fixtures.zipped("m.3mf", new Upload("3D/3dmodel.model", part))
        .isRefused(Reason.INVALID_MODEL, "malformed");
  }

  @Test
  void brokenFilesAreRefusedWithTheirPlace() {
    Reason invalid = Reason.INVALID_MODEL;
    new Upload("m.obj", CORNERS + "f 1 2 4").isRefused(invalid, "4 (expected: 1 to 3)");
    new Upload("m.obj", CORNERS + "f 1 2 -4").isRefused(invalid, "line 4", "-4");
    new Upload("m.obj", CORNERS + "v 1 x 3\n").isRefused(invalid, "line 4", "a number");
    new Upload("m.obj", CORNERS + "v 1 2").isRefused(invalid, "truncated");
    new Upload("m.ply", Fixtures.PLY.replace("3 0 1 2", "3 0 1 3")).isRefused(invalid, "0 to 2");
    new Upload("m.ply", Fixtures.PLY.replace("3 0 1 2", "3 0")).isRefused(invalid, "truncated");
    new Upload("m.stl", Fixtures.STL.substring(0, 60)).isRefused(invalid, "truncated");
    new Upload("m.stl", Arrays.copyOf(Fixtures.binaryStl("solid", 0, Fixtures.TRIANGLE), 120))
        .isRefused(invalid, "truncated", "134");
    String cycle = "<object id='1'><components><component objectid='1'/></components></object>";
    Fixtures.zipped("m.3mf", Fixtures.threeMf(cycle)).isRefused(invalid, "cycle");
    String far =
        "<object id='1'>" + Fixtures.THREE_MF_MESH.replace("v3=\"2", "v3=\"3") + "</object>";
    Fixtures.zipped("m.3mf", Fixtures.threeMf(far)).isRefused(invalid, "v3", "below 3");
  }
}
