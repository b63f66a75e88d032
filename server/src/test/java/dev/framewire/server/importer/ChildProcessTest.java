package dev.framewire.server.importer;

import static dev.framewire.server.importer.SceneRules.first;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.View;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.process.ChildPool;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** FBX, COLLADA and Draco, and what happens to the processes that read them. */
class ChildProcessTest {
  private static final Importer SHARED = new Importer(Limits.DEFAULT);
  private static final Upload FBX = new Upload("m.fbx", Fixtures.FBX);

  @AfterAll
  static void close() {
    SHARED.close();
  }

  private static Scene load(Upload upload) {
    return upload.load(SHARED, new Cancellation());
  }

  private static double heightOf(Scene scene, double x, double y, double z) {
    var root = (Transform.Matrix) scene.nodes().get(0).transform();
    return new Matrix4d()
        .set(scene.orientation())
        .mul(new Matrix4d().set(root.elements()))
        .transformDirection(new Vector3d(x, y, z))
        .y;
  }

  @Test
  void readsFbxWithItsAnimation() {
    Scene scene = load(FBX);
    assertThat(scene.format()).isEqualTo("fbx");
    assertThat(first(scene).positions()).containsExactly(Fixtures.TRIANGLE);
    Animation slide = scene.animations().get(0);
    assertThat(slide.duration()).isCloseTo(1, within(1e-4));
    assertThat(slide.tracks().get(0).values()).endsWith(5, 0, 0);
  }

  @Test
  void findsTheTexturesOfMaterialsThatAssimpDoesNotKnow() {
    assertThat(texturedFbx("3dsMax|main|baseColorMap").textures())
        .containsOnlyKeys(Slot.BASE_COLOR);
    assertThat(texturedFbx("3dsMax|Parameters|base_metalness_map").textures())
        .containsOnlyKeys(Slot.METALLIC);
  }

  @Test
  void aTextureThatScalesBlackEmissionGivesNoLight() {
    assertThat(texturedFbx("EmissiveFactor").textures()).isEmpty();
    assertThat(texturedFbx("EmissiveColor").textures()).containsOnlyKeys(Slot.EMISSIVE);
  }

  /** The material of a file whose one texture is connected to this property. */
  private static Material texturedFbx(String property) {
    return fbxMaterial(property, "");
  }

  private static Material fbxMaterial(String property, String values) {
    String objects =
        """
        Objects:  {
          Material: 7, "Material::m", "" {
          }
          Texture: 8, "Texture::t", "" {
            RelativeFilename: "wood.png"
          }
        """;
    String connections = "Connections:  {\nC: \"OO\",7,2\nC: \"OP\",8,7, \"" + property + "\"";
    String layers =
        """
        LayerElementMaterial: 0 {
          MappingInformationType: "AllSame"
          ReferenceInformationType: "IndexToDirect"
          Materials: *1 {
            a: 0
          }
        }
        Layer: 0 {
          LayerElement:  {
            Type: "LayerElementMaterial"
            TypedIndex: 0
          }
        }
        PolygonVertexIndex:""";
    String text =
        Fixtures.FBX
            .replace(
                "Objects:  {", objects.replaceFirst("}", "Properties70: {\n" + values + "\n}\n}"))
            .replace("PolygonVertexIndex:", layers)
            .replace("Connections:  {", connections);
    Scene scene = load(new Upload("m.fbx", text).with("wood.png", Fixtures.png(-1)));
    return scene.materials().get(first(scene).material());
  }

  @Test
  void usesTheFilesUpAxisUnlessItIsOverridden() {
    for (String text : List.of(Fixtures.FBX, Fixtures.COLLADA)) {
      assertThat(heightOf(load(new Upload("m", text)), 0, 0, 1)).isEqualTo(1);
      assertThat(heightOf(load(new Upload("m", text).up(UpAxis.Y)), 0, 1, 0)).isEqualTo(1);
      assertThat(heightOf(load(new Upload("m", text).up(UpAxis.Z)), 0, 0, 1)).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.framewire.server.importer.OrdinaryFilesTest#encodings")
  void readsEveryEncoding(Function<String, byte[]> encode) {
    String collada = Fixtures.COLLADA.replace("wood", "b\u00f8k");
    Scene scene =
        load(new Upload("m", encode.apply(collada)).with("b\u00f8k.png", Fixtures.png(-1)));
    assertThat(scene.warnings()).isEmpty();
    assertThat(scene.images()).hasSize(1);
    assertThat(
            load(new Upload("m", encode.apply(Fixtures.FBX.replace("part", "b\u00f8k")))).nodes())
        .extracting(Node::name)
        .contains("b\u00f8k");
  }

  @Test
  void opensNoFileThatAModelNames(@TempDir Path folder) throws IOException {
    Path image = Files.write(folder.resolve("secret.png"), Fixtures.png(-1));
    Scene scene = load(new Upload("m.dae", Fixtures.COLLADA.replace("wood.png", image.toString())));
    assertThat(scene.images()).isEmpty();
    assertThat(scene.warnings()).extracting(Warning::code).containsExactly("FILE_MISSING");
  }

  @Test
  void refusesOldBrokenAndEmptyFilesInWords() {
    new Upload("m.fbx", Fixtures.FBX.replace("7400", "6100"))
        .isRefused(Reason.UNSUPPORTED_FORMAT, "6.1", "older than FBX 2011");
    Upload cut = new Upload("m.dae", Fixtures.COLLADA.substring(0, 900));
    Upload.assertRefused(() -> load(cut), Reason.INVALID_MODEL, "COLLADA");
    Upload bare = new Upload("m.fbx", Fixtures.FBX.replace("C: \"OO\",1,2", ""));
    Upload.assertRefused(() -> load(bare), Reason.NO_GEOMETRY, "no geometry");
  }

  @Test
  void fbxFactorsScaleOpacityAndEmission() {
    String number = "P: \"%s\", \"Number\", \"\", \"A\",%s\n";
    String values =
        number.formatted("TransparencyFactor", 0.75)
            + number.formatted("EmissiveFactor", 4)
            + "P: \"EmissiveColor\", \"Color\", \"\", \"A\",0.5,0,0";
    Material plain = fbxMaterial("DiffuseColor", values);
    assertThat(plain.vector(Factor.BASE_COLOR)[3]).isEqualTo(0.25f);
    assertThat(plain.vector(Factor.EMISSIVE)).containsExactly(2, 0, 0);
    Material textured =
        fbxMaterial(
            "EmissiveColor",
            number.formatted("EmissiveFactor", 0) + number.formatted("TransparencyFactor", 1));
    assertThat(textured.vector(Factor.EMISSIVE)).containsOnly(0);
    assertThat(textured.alphaMode()).isEqualTo(Material.AlphaMode.OPAQUE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\"Visibility\", \"Visibility\", \"\", \"A\"", "\"Show\", \"bool\", \"\", \"\""})
  void fbxNodesCanBeHidden(String property) {
    for (int value = 0; value < 2; value++) {
      String text =
          Fixtures.FBX.replace(
              "Version: 232", "Properties70: {\nP: " + property + "," + value + "\n}");
      assertThat(load(new Upload("m", text)).nodes())
          .filteredOn(node -> node.mesh() >= 0)
          .extracting(Node::visible)
          .containsExactly(value == 1);
    }
  }

  @Test
  void aShapeAtMapCoordinatesKeepsItsDetail() {
    String far = "5412345.1 512345.1 3 5412345.2 512345.1 3 5412345.1 512345.2 3";
    for (String text :
        List.of(
            Fixtures.FBX.replace("0,0,0,1,0,0,0,1,0", far.replace(' ', ',')),
            Fixtures.COLLADA.replace("0 0 0 1 0 0 0 1 0", far))) {
      Scene scene = load(new Upload("m", text).with("wood.png", Fixtures.png(-1)));
      double[] origin =
          ((Transform.Trs) scene.nodes().get(scene.nodes().size() - 1).transform()).translation();
      assertThat(origin[0] + first(scene).positions()[3]).isCloseTo(5412345.2, within(1e-6));
      assertThat(scene.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "url=\"#e\"|url=\"\"",
        "target=\"#m\"|target=\"\"",
        "</node>|<instance_geometry url=\"\"></instance_geometry></node>",
        "</node>|<instance_node url=\"\"/><instance_camera url=\"\"/></node>",
        "<p>|<input semantic=\"NORMAL\" source=\"\" offset=\"0\"/><p>",
        "<init_from>wood.png</init_from>|<init_from/>"
      })
  void colladaWithAnEmptyReferenceIsRead(String from, String to) {
    assertThat(first(load(new Upload("m", Fixtures.COLLADA.replace(from, to)))).positions())
        .containsExactly(Fixtures.TRIANGLE);
  }

  @Test
  void aDxfSaysWhatWasSkippedOrCutOff() {
    String dxf =
        "0 SECTION 2 ENTITIES 0 CIRCLE 40 1 0 LINE 10 0 20 0 30 0 11 1 21 0 31 0 0 ENDSEC "
            .replace(' ', '\n');
    assertThat(load(new Upload("m", dxf)).warnings())
        .extracting(Warning::message)
        .satisfiesExactly(
            message -> assertThat(message).contains("truncated"),
            message -> assertThat(message).contains("CIRCLE"));
  }

  @Test
  void aZaeNamesItsDocument() {
    Upload files =
        new Upload("manifest.xml", "<dae_root>./b/m%201.dae</dae_root>")
            .with("a.dae", "")
            .with("b/m 1.dae", Fixtures.COLLADA);
    assertThat(load(Fixtures.zipped("m.zae", files)).format()).isEqualTo("collada");
  }

  @Test
  void readsTheSimpleFormatsByContentWithTheirUpAxis() {
    String vertex = "<vertex><coordinates><x>%d</x><y>%d</y><z>0</z></coordinates></vertex>";
    String amf =
        "<?xml version='1.0'?><amf><object id='1'><mesh><vertices>"
            + vertex.repeat(3).formatted(0, 0, 1, 0, 0, 1)
            + "</vertices><volume><triangle><v1>0</v1><v2>1</v2><v3>2</v3></triangle></volume></mesh></object></amf>";
    String dxf =
        "0 SECTION 2 ENTITIES 0 3DFACE 10 0 20 0 30 0 11 1 21 0 31 0 12 0 22 1 32 0 13 0 23 1 33 0 0 ENDSEC 0 EOF "
            .replace(' ', '\n');
    ByteBuffer chunks = Fixtures.buffer(86);
    for (int id : new int[] {0x4d4d, 0x3d3d, 0x4000, 0x4100}) {
      chunks.putShort((short) id).putInt(chunks.remaining() + 2);
      if (id == 0x4000) {
        chunks.putShort((short) 'a');
      }
    }
    chunks
        .putShort((short) 0x4110)
        .putInt(44)
        .putShort((short) 3)
        .put(Fixtures.floats(Fixtures.TRIANGLE));
    chunks.putShort((short) 0x4120).putInt(16).put(new byte[] {1, 0, 0, 0, 1, 0, 2, 0, 0, 0});
    Map.of(
            "off",
            new Upload("m", "# a comment\nOFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n"),
            "amf",
            new Upload("m", amf),
            "dxf",
            new Upload("m", dxf),
            "3ds",
            new Upload("m", chunks.array()))
        .forEach(
            (format, upload) -> {
              Scene scene = load(upload);
              assertThat(scene.format()).isEqualTo(format);
              assertThat(first(scene).elementCount()).as(format).isEqualTo(1);
              assertThat(scene.materials()).as(format).allMatch(Material::unpainted);
              assertThat(heightOf(scene, 0, 0, 1))
                  .as(format)
                  .isCloseTo(format.equals("off") ? 0 : 1, within(1e-6));
            });
  }

  @Test
  void anotherProgramRunsUnderTheSameLimits() {
    Limits limits = Limits.DEFAULT.with(Limit.IMPORT_TOTAL_BYTES, 1);
    try (var roomy = new ChildPool(Limits.DEFAULT);
        var tight = new ChildPool(limits)) {
      var budget = new Budget(limits, new Cancellation());
      assertThat(
              roomy.run(
                  new ProcessBuilder("sh", "-c", "exit $CODE$HOME"), Map.of("CODE", "7"), budget))
          .isEqualTo(7);
      Upload.assertRefused(
          () -> tight.run(new ProcessBuilder("sleep", "60"), Map.of(), budget),
          Reason.LIMIT_EXCEEDED,
          "--max-import-total-bytes");
    }
  }

  /** Draco's simplest form: one face, and attributes as plain floats and bytes. */
  private static byte[] dracoStream() {
    return Fixtures.buffer(100)
        .put("DRACO".getBytes(US_ASCII))
        .put(new byte[] {2, 2, 1, 0, 0, 0, /* faces, points, raw indices */ 1, 3, 1, 2, 0, 1})
        .put(new byte[] {1, 2, /* position */ 0, 9, 3, 0, 5, /* colour */ 2, 2, 4, 0, 6, 0, 0})
        .put(Fixtures.floats(Fixtures.TRIANGLE))
        .put(new byte[] {-1, 0, 0, -1, 0, -1, 0, -1, 0, 0, 51, -1})
        .array();
  }

  @Test
  void dracoKeepsItsVertexOrderMorphsAndMaterial() {
    var gltf = new GltfFixture().set("materials", "[{name: gold}]").primitive("material", 0);
    int colors = gltf.accessor(-1, 5121, "VEC4", 3);
    gltf.set("accessors.0.bufferView", "null")
        .set("accessors." + colors + ".normalized", true)
        .primitive("attributes.COLOR_0", colors)
        .primitive("indices", gltf.accessor(-1, 5123, "SCALAR", 3))
        .primitive(
            "targets", "[{POSITION: " + gltf.floats("VEC3", 1, 1, 1, 2, 2, 2, 3, 3, 3) + "}]");
    String draco = "extensions.KHR_draco_mesh_compression";
    gltf.primitive(draco + ".attributes", "{POSITION: 5, COLOR_0: 6}");
    Primitive part =
        first(load(gltf.primitive(draco + ".bufferView", gltf.view(dracoStream())).upload()));
    assertThat(part.indices()).containsExactly(2, 0, 1);
    assertThat(part.positions()).containsExactly(Fixtures.TRIANGLE);
    assertThat(part.colors()).containsExactly(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0.2f, 1);
    assertThat(part.targets().get(0).positions()).containsExactly(1, 1, 1, 2, 2, 2, 3, 3, 3);
    assertThat(part.material()).isZero();

    Scene understated =
        load(gltf.set("accessors.0.count", 2).set("accessors." + colors + ".count", 2).upload());
    assertThat(first(understated).positions()).containsExactly(Fixtures.TRIANGLE);
    assertThat(understated.warnings())
        .extracting(Warning::code)
        .containsExactly("INVALID_GEOMETRY");

    gltf.primitive(draco + ".bufferView", gltf.view(Arrays.copyOf(dracoStream(), 40)));
    Upload.assertRefused(() -> load(gltf.upload()), Reason.INVALID_MODEL, "Draco");
  }

  private static ProcessHandle stopNewChild(List<ProcessHandle> before) throws Exception {
    ProcessHandle child =
        ProcessHandle.current().children().filter(p -> !before.contains(p)).findAny().orElseThrow();
    Jvm.run(new ProcessBuilder("sh", "-c", "kill -STOP " + child.pid()));
    return child;
  }

  private static boolean awaitsChild(StackTraceElement[] stack) {
    return Arrays.toString(stack).contains("ChildProcess.call");
  }

  /** An import whose process has been stopped by a signal, as if it hung. */
  private record Hung(ProcessHandle child, CompletableFuture<Scene> result) {
    static Hung start(Importer importer, Cancellation cancellation) throws Exception {
      List<ProcessHandle> before = ProcessHandle.current().children().toList();
      // On a busy machine, starting the process may itself outlast a short time limit.
      await()
          .atMost(Duration.ofMinutes(2))
          .ignoreExceptionsInstanceOf(Failure.class)
          .until(() -> FBX.load(importer, new Cancellation()) != null);
      ProcessHandle child = stopNewChild(before);
      var result = new CompletableFuture<Scene>();
      var thread =
          new Thread(
              () -> result.completeAsync(() -> FBX.load(importer, cancellation), Runnable::run));
      thread.start();
      await().until(() -> result.isDone() || awaitsChild(thread.getStackTrace()));
      return new Hung(child, result);
    }

    void endsWith(Reason reason, String words) {
      Upload.assertRefused(() -> new Cancellation().await(result), reason, words);
      await().until(() -> !child.isAlive());
    }
  }

  @Test
  void aProcessKilledInMidImportFailsOnlyThatImport() throws Exception {
    try (var importer = new Importer(Limits.DEFAULT)) {
      Hung hung = Hung.start(importer, new Cancellation());
      assertThat(FBX.load(importer, new Cancellation()).meshes()).hasSize(1);
      hung.child.destroyForcibly();
      hung.endsWith(Reason.IMPORT_FAILED, "ended");
      assertThat(FBX.load(importer, new Cancellation()).meshes()).hasSize(1);
    }
  }

  @Test
  void aProcessKilledUnderACallLeavesTheServerServing() throws Exception {
    List<ProcessHandle> before = ProcessHandle.current().children().toList();
    try (var server = new TestServer()) {
      FramewireClient client = server.client();
      client.upload("a.fbx", Fixtures.FBX.getBytes(US_ASCII));
      ProcessHandle child = stopNewChild(before);
      var other = client.open("b.dae", Map.of("b.dae", Fixtures.COLLADA.getBytes(US_ASCII)));
      var frame = other.renderAsync(View.thumbnail(16));
      await()
          .until(
              () ->
                  Thread.getAllStackTraces().values().stream()
                      .anyMatch(ChildProcessTest::awaitsChild));

      child.destroyForcibly();

      assertThatThrownBy(frame::join)
          .cause()
          .isInstanceOfSatisfying(
              FramewireException.class,
              e -> assertThat(e.reason().name()).isEqualTo("IMPORT_FAILED"));
      assertThat(other.render(View.thumbnail(16)).width()).isEqualTo(16);
    }
  }

  @Test
  void cancellationKillsTheProcess() throws Exception {
    try (var importer = new Importer(Limits.DEFAULT)) {
      var cancellation = new Cancellation();
      Hung hung = Hung.start(importer, cancellation);
      cancellation.cancel(new Failure(Reason.CANCELLED, "gone"));
      hung.endsWith(Reason.CANCELLED, "gone");
    }
  }

  @Test
  void aHangEndsAtTheTimeLimit() throws Exception {
    try (var importer = new Importer(Limits.DEFAULT.with(Limit.IMPORT_SECONDS, 2))) {
      Hung.start(importer, new Cancellation())
          .endsWith(Reason.LIMIT_EXCEEDED, "--max-import-seconds");
    }
  }

  @Test
  void aProcessOverItsMemoryIsKilled() {
    new Upload("m.fbx", Fixtures.FBX)
        .limit(Limit.IMPORT_BYTES, 8 << 20)
        .isRefused(Reason.LIMIT_EXCEEDED, "--max-import-bytes");
  }

  @Test
  void processesDieWithTheServer() throws Exception {
    Process server = Jvm.command("64m", Server.class.getName()).start();
    try {
      assertThat(server.inputReader().lines().anyMatch("ready"::equals)).isTrue();
      ProcessHandle child = server.children().findAny().orElseThrow();
      server.destroyForcibly();
      // An orphan may stay in the process table, with no command, if nothing reaps it.
      await().until(() -> child.info().command().isEmpty());
    } finally {
      server.destroyForcibly();
    }
  }

  static final class Server {
    public static void main(String[] arguments) throws IOException {
      load(FBX);
      System.out.println("ready");
      System.in.read();
    }
  }
}
