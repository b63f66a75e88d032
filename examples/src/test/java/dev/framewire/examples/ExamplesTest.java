package dev.framewire.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Channel;
import dev.framewire.client.Format;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.View;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.Logging;
import dev.framewire.server.ServerOptions;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  private static final String SAMPLE = System.getProperty("framewire.root") + "/samples/radio.glb";
  private static FramewireServer server;
  private static String address;

  @BeforeAll
  static void start() {
    Logging.quiet();
    server = FramewireServer.start(ServerOptions.standalone().allowShaders(true)).awaitReady();
    address = "127.0.0.1:" + server.port();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void stripesMoveOverTheRadiosCloth(@TempDir Path folder) throws IOException {
    StreamingTexture.main(new String[] {address, SAMPLE, "Cloth", folder.toString()});
    assertMoves(folder, rgb -> (rgb >> 16 & 255) > (rgb >> 8 & 255) + 100);
  }

  @Test
  void theWaveMoves(@TempDir Path folder) throws IOException {
    HeightField.main(new String[] {address, folder.toString()});
    assertMoves(folder, rgb -> (rgb & 255) > (rgb >> 16 & 255) + 80);
  }

  @Test
  void theHalvesAreThoseOfAWholeDepthMap() {
    var printed = new ByteArrayOutputStream();
    PrintStream out = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      AsyncReadback.main(new String[] {address, SAMPLE});
    } finally {
      System.setOut(out);
    }
    try (var client = FramewireClient.connect(address)) {
      View view = View.of(1280, 720).withChannel(Channel.DEPTH).withFormat(Format.RAW);
      FloatBuffer depths = client.open(Path.of(SAMPLE)).render(view).bytes().asFloatBuffer();
      int half = 1280 * 360;
      long top = IntStream.range(0, half).filter(i -> depths.get(i) > 0).count();
      long bottom = IntStream.range(half, 2 * half).filter(i -> depths.get(i) > 0).count();
      assertThat(Math.min(top, bottom)).isPositive();
      assertThat(printed.toString(UTF_8)).contains("top: " + top + " ", "bottom: " + bottom + " ");
    }
  }

  /** Twelve different frames, each with much of a colour. */
  private static void assertMoves(Path folder, IntPredicate hasColour) throws IOException {
    Set<Integer> seen = new HashSet<>();
    for (int i = 0; i < 12; i++) {
      BufferedImage frame = ImageIO.read(folder.resolve(i + ".png").toFile());
      int[] pixels = frame.getRGB(0, 0, 640, 480, null, 0, 640);
      assertThat(Arrays.stream(pixels).filter(hasColour).count()).isGreaterThan(3000);
      assertThat(seen.add(Arrays.hashCode(pixels))).as("frame %d is new", i).isTrue();
    }
  }
}
