package dev.framewire.server.importer.usd;

import static dev.framewire.server.importer.usd.Stages.assertNear;
import static dev.framewire.server.importer.usd.Stages.bounds;
import static dev.framewire.server.importer.usd.Stages.boundsAt;
import static dev.framewire.server.importer.usd.Stages.layer;
import static dev.framewire.server.importer.usd.Stages.moved;
import static dev.framewire.server.importer.usd.Stages.size;
import static dev.framewire.server.importer.usd.Stages.upload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.Upload;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.UpAxis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UsdCompositionTest {
  private static String cube(double size) {
    return layer("(defaultPrim = 'C')\ndef Cube 'C' { double size = " + size + " }");
  }

  @Test
  void arcsAreStrongestInTheOrderOfLivrps() {
    var arcs =
        new ArrayList<>(
            List.of(
                "inherits = </I>",
                "variantSets = 'v'",
                "references = @r.usda@",
                "payload = @p.usda@",
                "specializes = </S>"));
    for (int expected = 3; !arcs.isEmpty(); expected++, arcs.remove(0)) {
      String text =
          """
          class 'I' { double size = 3 }
          class 'S' { double size = 7 }
          def Cube 'C' (variants = { string v = 'a' }; %s) { variantSet 'v' = { 'a' { double size = 4 } } }
          """;
      assertThat(
              size(
                  upload(text.formatted(String.join("; ", arcs)))
                      .with("r.usda", cube(5))
                      .with("p.usda", cube(6))))
          .isEqualTo(expected);
    }
  }

  @Test
  void sublayersEditEachOthersLists() {
    Upload upload =
        upload("(subLayers = [@sub/top.usda@, @sub/base.usda@])")
            .with(
                "sub/top.usda",
                layer("over 'A' (delete references = @a.usda@; append references = @c.usda@) {}"))
            .with("sub/base.usda", layer("def 'A' (references = [@a.usda@, @b.usda@]) {}"))
            .with("sub/b.usda", cube(5))
            .with("sub/c.usda", cube(7));
    assertThat(size(upload)).isEqualTo(5);
    assertThat(upload.asked)
        .containsExactly(
            List.of("sub/top.usda", "sub/base.usda"), List.of("sub/b.usda", "sub/c.usda"));
  }

  @Test
  void aClassIsOverriddenFromTheLayerThatReferencesIt() {
    String asset = layer("def Cube 'C' (inherits = </Class>) { double size = 1 }");
    assertThat(
            size(
                upload("class 'Class' { double size = 9 }\ndef 'A' (references = @a.usda@) {}")
                    .with("a.usda", asset)))
        .isEqualTo(9);
  }

  @Test
  void aReferenceBelowTheRootSeesItsAncestorsArcs() {
    String inner = layer("def 'G' { def Cube 'C' { double size = 8 } }");
    Upload upload =
        upload("def 'A' (references = @mid.usda@</M/C>) {}")
            .with("mid.usda", layer("def 'M' (references = @in.usda@) {}"))
            .with("in.usda", inner);
    assertThat(size(upload)).isEqualTo(8);
  }

  @Test
  void eachVariantHasItsOwnGeometry() {
    String asset =
        layer(
            "def 'V' (variantSets = 'shape'; variants = { string shape = 'big' }) { variantSet 'shape' = { 'big' { def Cube 'C' { double size = 8 } } 'ball' { def Sphere 'S' {} } } }");
    Scene scene =
        upload("def 'A' (references = @v.usda@; variants = { string shape = 'ball' }) {}")
            .with("v.usda", asset)
            .load();
    assertThat(scene.variants()).containsExactly("big", "ball");
    assertNear(bounds(scene), -1, -1, -1, 1, 1, 1);
    assertNear(bounds(scene, view -> view.variant = "ball"), -1, -1, -1, 1, 1, 1);
    assertNear(bounds(scene, view -> view.variant = "big"), -4, -4, -4, 4, 4, 4);
  }

  @Test
  void aNameThatTwoSetsHaveIsQualified() {
    String set = "variantSet '%s' = { 'on' {} }\n";
    Scene scene =
        upload(
                "def Cube 'C' (variantSets = ['a', 'b']) {"
                    + set.formatted("a")
                    + set.formatted("b")
                    + "}")
            .load();
    assertThat(scene.variants()).containsExactly("a=on", "b=on");
  }

  @Test
  void instancesShareOneMeshAndIgnoreOverrides() {
    String instance =
        "def '%s' (instanceable = true; references = </P>) { %s over 'C' { double size = 50 } }\n";
    Scene scene =
        upload(
                "class 'P' { def Cube 'C' {} }\n"
                    + instance.formatted("A", moved(0))
                    + instance.formatted("B", moved(10)))
            .load();
    assertThat(scene.meshes()).hasSize(1);
    assertNear(bounds(scene), -1, -1, -1, 11, 1, 1);
  }

  @Test
  void whatIsNotForRenderingIsLeftOut() {
    Scene scene =
        upload(
                """
                def Cube 'Shown' { token purpose = 'render' }
                def 'Off' (active = false) { def Sphere 'S' {} }
                over 'Over' { def Sphere 'S' {} }
                def 'Hidden' { token visibility = 'invisible'; def Sphere 'S' {} }
                def 'Guide' { token purpose = 'guide'; def Sphere 'S' {} }
                def Sphere 'Proxy' { token purpose = 'proxy' }
                """)
            .load();
    assertThat(scene.nodes()).extracting(node -> node.name()).containsExactly("Shown");
  }

  @Test
  void theUpAxisAndUnitsAreTheRootLayers() {
    Upload upload =
        upload("(upAxis = 'Z'; metersPerUnit = 0.5)\ndef Cone 'C' { double height = 8 }");
    assertNear(bounds(upload.load()), -0.5, -2, -0.5, 0.5, 2, 0.5);
    assertNear(bounds(upload.up(UpAxis.Y).load()), -0.5, -0.5, -2, 0.5, 0.5, 2);
  }

  @Test
  void aLayersOffsetAndRateMoveItsSamples() {
    String asset =
        layer(
            "(timeCodesPerSecond = 48)\ndef Cube 'C' { double3 xformOp:translate.timeSamples = { 0: (0, 0, 0), 48: (10, 0, 0) }\ntoken[] xformOpOrder = ['xformOp:translate'] }");
    Scene scene =
        upload("def 'A' (references = @a.usda@ (offset = 24; scale = 2)) {}")
            .with("a.usda", asset)
            .load();
    assertThat(scene.animations().get(0).duration()).isEqualTo(3);
    assertNear(boundsAt(scene, 2), 4, -1, -1, 6, 1, 1);
  }

  @Test
  void cyclesAreRefused() {
    upload("(subLayers = [@a.usda@])")
        .with("a.usda", layer("(subLayers = [@root.usda@])"))
        .isRefused(Reason.INVALID_MODEL, "sublayers form a cycle");
    upload("def 'A' (references = @b.usda@) {}")
        .with("b.usda", layer("def 'B' (payload = @root.usda@) {}"))
        .isRefused(Reason.INVALID_MODEL, "cycle");
    upload("def 'A' { def 'B' (references = </A>) {} }").isRefused(Reason.INVALID_MODEL, "cycle");
    upload("def 'A' (inherits = </B>) {}\ndef 'B' (inherits = </A>) {}")
        .isRefused(Reason.INVALID_MODEL, "cycle");
    upload("def PointInstancer 'P' { rel prototypes = </P>; int[] protoIndices = [0] }")
        .isRefused(Reason.INVALID_MODEL, "its own prototype");
  }

  @Test
  void referencesThatMultiplyMeetALimit() {
    var text = new StringBuilder("def 'Top' (references = </L0>) {}\n");
    for (int i = 0; i < 30; i++) {
      text.append(
          "class 'L%d' { def 'a' (references = </L%d>) {} def 'b' (references = </L%2$d>) {} }\n"
              .formatted(i, i + 1));
    }
    upload(text.toString()).limit(Limit.NODES, 2000).isRefused(Reason.LIMIT_EXCEEDED, "USD prims");
  }

  @Test
  void onlyUploadedFilesAreRead(@TempDir Path folder) throws IOException {
    Path outside = Files.writeString(folder.resolve("outside.usda"), cube(5));
    String reference = "def 'A' (references = @" + outside + "@) {}\n";
    upload(reference).isRefused(Reason.FILE_MISSING, "outside.usda");
    assertThat(upload(reference + "def Cube 'C' {}").load().warnings())
        .extracting(warning -> warning.code())
        .containsExactly("FILE_MISSING");
  }
}
