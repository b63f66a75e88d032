package dev.framewire.server.importer.cad;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.SceneRules;
import dev.framewire.server.importer.Upload;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The fixtures were written by Open CASCADE: a red cylinder named "pin", of radius 10 mm and height
 * 40 mm, and an assembly that names its file twice.
 */
class CadReaderTest {
  private static String fixture(String name) {
    try (InputStream in = CadReaderTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Upload upload(String name, String text) {
    assumeTrue(CadReader.STEP.isAvailable());
    return new Upload(name, text);
  }

  private static Upload pairNaming(String reference) {
    return upload("pair.step", fixture("pair.step").replace("'pin.stp'", "'" + reference + "'"));
  }

  @Test
  void aCylinderIsRoundSmoothAndPainted() {
    for (String name : List.of("pin.stp", "pin.igs")) {
      Scene scene =
          upload(name, "").with(name, fixture(name).getBytes(StandardCharsets.UTF_16)).load();
      Primitive part = SceneRules.first(scene);
      assertThat(scene.materials().get(part.material()).vector(Factor.BASE_COLOR))
          .containsExactly(1, 0, 0, 1);
      assertThat(scene.materials().get(part.material()).scalar(Factor.METALLIC)).isZero();
      float[] p = part.positions();
      var angles = new TreeSet<Double>();
      for (int i = 0; i < p.length; i += 3) {
        if (Math.abs(part.normals()[i + 2]) < 0.5) {
          assertThat(part.normals()[i]).isCloseTo(p[i] / 0.01f, within(1e-3f));
          angles.add(Math.atan2(p[i + 1], p[i]));
        }
      }
      double widest =
          angles.headSet(angles.last()).stream()
              .mapToDouble(angle -> angles.higher(angle) - angle)
              .max()
              .orElseThrow();
      assertThat(10 * (1 - Math.cos(widest / 2)) * 2048 / 40)
          .as("a chord's gap, in pixels")
          .isLessThan(0.5);
    }
  }

  @Test
  void anAssemblyAsksForItsPartsWhateverTheirNames() {
    String part = "sub/a b]; [exit] $x {.stp";
    String name = "M6/2 \\X2\\00D84E2D\\X0\\ it''s";
    Upload upload =
        pairNaming(part).with(part, fixture("pin.stp").replace("'pin'", "'" + name + "'"));
    upload.files.computeIfPresent(
        "pair.step",
        (key, bytes) ->
            new String(bytes, UTF_8).replace("'pin'", "'" + name + "'").getBytes(UTF_8));
    Scene scene = upload.loadOnDemand();
    assertThat(upload.asked).containsExactly(List.of(part));
    assertThat(scene.nodes())
        .extracting(Node::name)
        .containsExactly("pair", "M6/2 \u00d8\u4e2d it's", "M6/2 \u00d8\u4e2d it's");
  }

  @Test
  void aFilesNameIsNeverRun(@TempDir Path folder) {
    Path mark = folder.resolve("ran");
    assertThat(upload("a\"}]; [open " + mark + " w]; $x\n.stp", fixture("pin.stp")).load().meshes())
        .hasSize(1);
    assertThat(mark).doesNotExist();
  }

  @Test
  void aReferenceOutsideTheUploadIsRefused(@TempDir Path folder) throws IOException {
    String outside = Files.writeString(folder.resolve("secret.stp"), fixture("pin.stp")).toString();
    String unmarked = Files.writeString(folder.resolve("secret"), fixture("pin.stp")).toString();
    for (String reference :
        List.of(outside, "../../.." + outside, outside.replace("/", "\\X\\2F"), unmarked)) {
      Upload upload = pairNaming(reference);
      Upload.assertRefused(
          upload::loadOnDemand, Reason.INVALID_MODEL, "outside the model's own files");
      assertThat(upload.asked).allMatch(List.of("secret.stp")::equals);
    }
  }

  @Test
  void missingPartsCyclesAndDamageAreNamed() {
    pairNaming("gone.stp").isRefused(Reason.FILE_MISSING, "gone.stp");
    pairNaming("b.stp")
        .with("b.stp", fixture("pair.step").replace("'pin.stp'", "'pair.step'"))
        .isRefused(Reason.INVALID_MODEL, "cycle");
    upload("cut.stp", fixture("pin.stp").substring(0, 2000))
        .isRefused(Reason.INVALID_MODEL, "truncated");
    upload("bad.stp", "ISO-10303-21;\nnonsense;\nEND-ISO-10303-21;")
        .isRefused(Reason.INVALID_MODEL, "bad.stp", "damaged");
  }

  @Test
  void theConverterIsUnderTheMemoryLimit() {
    upload("pin.stp", fixture("pin.stp"))
        .limit(Limit.IMPORT_BYTES, 1 << 20)
        .isRefused(Reason.LIMIT_EXCEEDED, "bytes of memory");
  }

  @Test
  void aMissingConverterIsNamed(@TempDir Path empty) {
    Upload.assertRefused(
        () -> OpenCascade.require("STEP", empty.toString()),
        Reason.UNSUPPORTED_FEATURE,
        "install the package occt-draw");
  }

  @Test
  void noRewrittenFileCanSpellAPath() {
    String[] pieces = {
      "'",
      "''",
      "/",
      "\\",
      "/*",
      "*/",
      "\\X\\2F",
      "\\X2\\002F005C\\X0\\",
      "\\S\\",
      "\n",
      ";",
      "(",
      "..",
      "DOCUMENT_FILE"
    };
    var random = new Random(1);
    var budget = new Budget(Limits.DEFAULT, new Cancellation());
    for (int i = 0; i < 2000; i++) {
      String text =
          random
              .ints(12, 0, pieces.length)
              .mapToObj(piece -> pieces[piece])
              .collect(Collectors.joining());
      ByteBuffer file = ByteBuffer.wrap(("END-ISO-10303-21;" + text).getBytes(UTF_8));
      assertThat(UTF_8.decode(StepText.rewrite("a", file, name -> name, budget)).toString())
          .doesNotContain("/", "\\");
    }
  }
}
