package dev.framewire.server.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.server.TestServer;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares a real server's pictures with golden images. After an intended change, renew them with
 * {@code -Dframewire.renew}, and look at each one that changed before committing it.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class GoldenTest {
  private static final Path SERVER = Path.of(System.getProperty("framewire.root"), "server");
  private static final boolean RENEW = System.getProperty("framewire.renew") != null;

  /** Drivers round and filter a little differently, so a pixel may be off by this many levels. */
  private static final int MAX_LEVELS = 6;

  /**
   * They also disagree about a few samples on edges, so this share of pixels may be off by more.
   */
  private static final double MAX_SHARE = 0.01;

  private static TestServer server;
  private static FramewireClient client;

  @BeforeAll
  static void start() {
    server = new TestServer();
    client = server.client();
  }

  @AfterAll
  static void stop() throws Exception {
    server.close();
  }

  @Order(1)
  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.framewire.server.golden.Golden#all")
  void thePictureMatchesItsGoldenImage(Golden golden) throws IOException {
    assumeFalse(
        server.server().engine().devices().working().get(0).features().gpuPolicy(),
        "the images have a CPU rasteriser's anti-aliasing and texture filter");
    Frame frame =
        client.open("m.gltf", Map.of("m.gltf", golden.model().bytes())).render(golden.view());
    assertThat(frame.warnings()).isEmpty();
    Path file = file(golden);
    double share = Files.exists(file) ? differing(frame.toImage(), read(golden)) : 1;
    Path actual = RENEW ? file : SERVER.resolve("target/golden").resolve(file.getFileName());
    if (share > (RENEW ? 0 : MAX_SHARE)) {
      Files.createDirectories(actual.getParent());
      frame.writeTo(actual);
    }
    if (!RENEW) {
      assertThat(share)
          .as("the share of pixels in which %s differs from %s", actual, file)
          .isLessThanOrEqualTo(MAX_SHARE);
    }
  }

  /** Each feature has a twin without it, so a renewal cannot hide that one stopped working. */
  @Order(2)
  @Test
  void noGoldenImageWouldPassForAnother() throws IOException {
    List<Golden> all = Golden.all();
    for (int i = 0; i < all.size(); i++) {
      BufferedImage image = read(all.get(i));
      for (Golden other : all.subList(0, i)) {
        assertThat(differing(image, read(other)))
            .as("%s and %s", all.get(i), other)
            .isGreaterThan(3 * MAX_SHARE);
      }
    }
  }

  private static Path file(Golden golden) {
    return SERVER.resolve("src/test/resources/golden").resolve(golden.name() + ".png");
  }

  private static BufferedImage read(Golden golden) throws IOException {
    return ImageIO.read(file(golden).toFile());
  }

  /** The share of the pixels that differ by more than {@link #MAX_LEVELS}. */
  static double differing(BufferedImage a, BufferedImage b) {
    int pixels = a.getWidth() * a.getHeight();
    int count = 0;
    for (int i = 0; i < pixels; i++) {
      int first = a.getRGB(i % a.getWidth(), i / a.getWidth());
      int second = b.getRGB(i % a.getWidth(), i / a.getWidth());
      int worst = 0;
      for (int shift = 0; shift < 32; shift += 8) {
        worst = Math.max(worst, Math.abs((first >> shift & 255) - (second >> shift & 255)));
      }
      count += worst > MAX_LEVELS ? 1 : 0;
    }
    return (double) count / pixels;
  }
}
