package dev.framewire.server.importer.usd;

import static dev.framewire.server.importer.usd.Stages.assertNear;
import static dev.framewire.server.importer.usd.Stages.bounds;
import static dev.framewire.server.importer.usd.Stages.boundsAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.framewire.server.base.Limits;
import dev.framewire.server.importer.Importer;
import dev.framewire.server.importer.Upload;
import dev.framewire.server.importer.cad.CadReader;
import dev.framewire.server.scene.Scene;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Real USD, CAD and other files, from the folder {@code formats} beside the corpus. */
@EnabledIf("hasModels")
class FormatsCorpusTest {
  private static final String CORPUS = System.getProperty("framewire.corpus", "");
  private static final Path LIST = Path.of(CORPUS).resolveSibling("formats/models.jsonl");
  private static final Importer IMPORTER = new Importer(Limits.DEFAULT);

  static boolean hasModels() {
    return !CORPUS.isEmpty() && Files.exists(LIST);
  }

  @AfterAll
  static void close() {
    IMPORTER.close();
  }

  static List<String> models() throws IOException {
    return Files.readAllLines(LIST);
  }

  private static Scene load(String model) {
    Path file = LIST.resolveSibling(model);
    return Upload.loadOnDemand(
        IMPORTER,
        file.getFileName().toString(),
        name -> read(file.resolveSibling(name)),
        new ArrayList<>());
  }

  private static byte @Nullable [] read(Path file) {
    try {
      return Files.isRegularFile(file) ? Files.readAllBytes(file) : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void importsInItsProportions(String line) {
    JsonObject entry = JsonParser.parseString(line).getAsJsonObject();
    String model = entry.get("model").getAsString();
    assumeTrue(!model.startsWith("cad/") || CadReader.STEP.isAvailable());
    double[] box = bounds(load(model));
    double longest =
        IntStream.range(0, 3).mapToDouble(i -> box[i + 3] - box[i]).max().orElseThrow();
    assertThat(longest).isPositive();
    for (int i = 0; i < 3 && entry.has("proportions"); i++) {
      assertThat((box[i + 3] - box[i]) / longest)
          .isCloseTo(entry.getAsJsonArray("proportions").get(i).getAsDouble(), within(0.01));
    }
  }

  /** The bounds are those of OpenUSD's own skinning, one second into the walk. */
  @Test
  void cesiumManWalks() {
    Scene scene = load("usd/usd-wg/CesiumMan/CesiumMan.usdz");
    assertNear(boundsAt(scene, 1), -0.201, -0.014, -0.4957, 0.2007, 1.4608, 0.4384);
    assertThat(bounds(scene)[3])
        .as("an arm's reach at rest")
        .isGreaterThan(2 * boundsAt(scene, 1)[3]);
  }
}
