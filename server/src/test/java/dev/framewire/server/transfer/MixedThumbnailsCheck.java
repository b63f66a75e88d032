package dev.framewire.server.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Camera;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Quality;
import dev.framewire.client.ToneMapping;
import dev.framewire.client.View;
import dev.framewire.server.TestModels;
import dev.framewire.server.TestServer;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/**
 * 500 thumbnails, twelve at a time, each of a model of its own, so that the loader's context is
 * busy while frames are read. Each server starts out trusting its fences. scripts/check-zink.sh
 * runs this.
 */
class MixedThumbnailsCheck {
  private static final int PER_SERVER = 100;

  @RepeatedTest(5)
  void eachThumbnailShowsItsOwnModel(RepetitionInfo repetition) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(12);
    try (var server = new TestServer();
        FramewireClient client = server.builder().connect()) {
      List<Callable<String>> jobs = new ArrayList<>();
      for (int i = 0; i < PER_SERVER; i++) {
        int seed = repetition.getCurrentRepetition() * PER_SERVER + i;
        jobs.add(() -> compare(client, seed));
      }
      List<String> faults = new ArrayList<>();
      for (Future<String> job : threads.invokeAll(jobs)) {
        faults.add(job.get());
      }
      assertThat(faults).filteredOn(fault -> !fault.isEmpty()).isEmpty();
      System.out.println("early fences caught: " + server.device().earlyFences());
    } finally {
      threads.shutdownNow();
    }
  }

  /**
   * Draws a poster of noise texel for texel, and says what is wrong with it. There are few sizes,
   * so that pixel buffers are reused.
   */
  private static String compare(FramewireClient client, int seed) {
    int side = 64 << (seed % 3);
    BufferedImage texture = TestModels.noise(side, side, seed);
    BufferedImage picture =
        client
            .upload("poster.gltf", TestModels.poster(texture))
            .render(
                View.of(side, side)
                    .withCamera(Camera.ofModel("exact"))
                    .withToneMapping(ToneMapping.NONE)
                    .withQuality(Quality.DRAFT))
            .toImage();
    int[] expected = texture.getRGB(0, 0, side, side, null, 0, side);
    int[] actual = picture.getRGB(0, 0, side, side, null, 0, side);
    int[] wrong = IntStream.range(0, actual.length).filter(i -> actual[i] != expected[i]).toArray();
    return wrong.length == 0
        ? ""
        : "model %d: %d of %d pixels are wrong, first pixel %d, which is %08x"
            .formatted(seed, wrong.length, actual.length, wrong[0], actual[wrong[0]]);
  }
}
