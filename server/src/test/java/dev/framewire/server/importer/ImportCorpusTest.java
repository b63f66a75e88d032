package dev.framewire.server.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Public models, as real exporters wrote them. */
@EnabledIfSystemProperty(named = "framewire.corpus", matches = ".+")
class ImportCorpusTest {
  private static final Path CORPUS = Path.of(System.getProperty("framewire.corpus", ""));
  private static final Importer IMPORTER = new Importer(Limits.DEFAULT);

  @AfterAll
  static void close() {
    IMPORTER.close();
  }

  static List<String> models() throws IOException {
    return Files.readAllLines(CORPUS.resolve("models.txt"));
  }

  private static Scene load(String model) {
    Path file = CORPUS.resolve(model);
    return Upload.loadOnDemand(
        IMPORTER, file.getFileName().toString(), name -> read(file, name), new ArrayList<>());
  }

  private static byte @Nullable [] read(Path model, String name) {
    try {
      for (String candidate : NameSearch.candidates(name)) {
        if (Files.isRegularFile(model.resolveSibling(candidate))) {
          return Files.readAllBytes(model.resolveSibling(candidate));
        }
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void importsWithEveryTextureOrSaysWhyNot(String model) {
    if (model.matches(".*_[56][0-9]00_(ascii|binary)\\.fbx")) {
      Upload.assertRefused(() -> load(model), Reason.UNSUPPORTED_FORMAT, "older than FBX 2011");
    } else if (model.endsWith("/cameras.dae")) {
      Upload.assertRefused(() -> load(model), Reason.NO_GEOMETRY, "no geometry");
    } else {
      assertThat(load(model).warnings())
          .allMatch(w -> w.code().matches("INVALID_(MATERIAL|GEOMETRY)"));
    }
  }

  @Test
  void dracoSkinningMatchesThePlainFile() {
    Primitive plain = SceneRules.first(load("khronos/RiggedFigure/glTF/RiggedFigure.gltf"));
    Primitive draco = SceneRules.first(load("khronos/RiggedFigure/glTF-Draco/RiggedFigure.gltf"));
    assertThat(pulls(draco)).containsExactly(pulls(plain), within(0.1));
  }

  /** For each joint, the weighted sum of its corners' heights, which no reordering changes. */
  private static double[] pulls(Primitive part) {
    var sums = new double[32];
    for (int vertex : part.indices()) {
      for (int i = vertex * 4; i < vertex * 4 + 4; i++) {
        sums[part.influences().joints()[i]] +=
            part.influences().weights()[i] * part.positions()[vertex * 3 + 2];
      }
    }
    return sums;
  }
}
