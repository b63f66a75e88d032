package dev.framewire.cli;

import static org.assertj.core.api.SoftAssertions.assertSoftly;

import com.google.gson.JsonObject;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Every public model, from its files to a picture. */
@EnabledIfSystemProperty(named = "framewire.corpus", matches = ".+")
class CorpusTest {
  private static final int SIDE = 160;

  @Test
  void everyModelGivesASensiblePictureOrSaysWhyNot(@TempDir Path folder) throws IOException {
    Path corpus = Path.of(System.getProperty("framewire.corpus"));
    List<Path> models =
        Files.readAllLines(corpus.resolve("models.txt")).stream().map(corpus::resolve).toList();
    List<JsonObject> jobs = Run.of("render", models, "-o", folder, "--size", SIDE, "--json").json();
    assertSoftly(
        softly -> {
          softly.assertThat(jobs).hasSameSizeAs(models);
          jobs.forEach(job -> check(job, softly));
        });
  }

  private static void check(JsonObject job, SoftAssertions softly) {
    String model = job.get("model").getAsString();
    String error = job.get("error").toString();
    if (model.matches(".*_[56][0-9]00_(ascii|binary)\\.fbx")) {
      softly.assertThat(error).as(model).contains("older than FBX 2011");
    } else if (model.endsWith("/cameras.dae")) {
      softly.assertThat(error).as(model).contains("no geometry");
    } else if (!job.get("ok").getAsBoolean()) {
      softly.fail(model + ": " + error);
    } else {
      softly
          .assertThat(job.get("warnings").toString())
          .as(model)
          .doesNotContain("FILE_MISSING", "INVALID_IMAGE", "EMPTY_PICTURE");
      checkPicture(model, Path.of(job.get("output").getAsString()), softly);
    }
  }

  /** The model fills the picture, is not cut off, and is not black. */
  private static void checkPicture(String model, Path file, SoftAssertions softly) {
    BufferedImage picture;
    try {
      picture = ImageIO.read(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    var covered = new Rectangle(0, 0, -1, -1);
    double light = 0;
    int count = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
      int argb = picture.getRGB(i % SIDE, i / SIDE);
      if (argb >>> 24 > 32) {
        covered.add(new Rectangle(i % SIDE, i / SIDE, 1, 1));
        light += Math.max(argb >> 16 & 255, Math.max(argb >> 8 & 255, argb & 255));
        count++;
      }
    }

    softly
        .assertThat(Math.max(covered.width, covered.height))
        .as("the extent of " + model)
        .isBetween(SIDE * 3 / 4, SIDE - 2);
    softly.assertThat(light / count).as("the brightness of " + model).isGreaterThan(16);
  }
}
