package dev.framewire.server.stream;

import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.bytesOf;
import static dev.framewire.server.stream.Pixels.colourAt;
import static dev.framewire.server.stream.Pixels.colours;
import static dev.framewire.server.stream.Pixels.floats;
import static dev.framewire.server.stream.Pixels.noise;
import static dev.framewire.server.stream.Pixels.opaqueNoise;
import static dev.framewire.server.stream.Pixels.rendered;
import static dev.framewire.server.stream.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Camera;
import dev.framewire.client.Quality;
import dev.framewire.client.Reason;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamResource;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.Texels;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSlot;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.ToneMapping;
import dev.framewire.client.View;
import dev.framewire.server.TestModels;
import dev.framewire.server.gl.GlApi;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Streaming textures, compressed ones, and the layers that draw their pixels. */
@ParameterizedClass
@EnumSource(names = {"GL", "ES_WITHOUT_STORAGE"})
class TexturesTest {
  private static final View POSTER =
      View.of(12, 10)
          .withCamera(Camera.ofModel("exact"))
          .withToneMapping(ToneMapping.NONE)
          .withQuality(Quality.DRAFT);

  private final Rig rig;

  TexturesTest(Rig rig) {
    this.rig = rig;
  }

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @Test
  void aNewResourceHoldsZerosAndNotAnEarlierOnesBytes() {
    try (RenderStream stream = rig.open()) {
      var spec = TextureSpec.cube(TextureFormat.RGBA8, 64).withLevels(3);
      for (int round = 0; round < 3; round++) {
        try (StreamTexture texture = stream.createTexture(spec);
            StreamBuffer buffer = stream.createBuffer(1001)) {
          for (int level = 0; level < 3; level++) {
            int size = 6 * 4 * 64 * 64 >> 2 * level;
            assertSame(texture.level(level).read(), ByteBuffer.allocate(size));
            texture.level(level).write(noise(size, round));
          }
          assertSame(buffer.read(0, 1001), ByteBuffer.allocate(1001));
          buffer.write(0, noise(1001, round));
        }
      }
    }
  }

  @Test
  void videoPlaysOnAMaterialAndEachFrameShowsItsOwnWrite() {
    Scene poster = poster();
    var screen = new Screen();
    try (var stream = poster.openStream(Rig.everyFrame(POSTER), screen)) {
      StreamTexture video = stream.texture("print", 12, 10);
      for (int i = 0; i < 20; i++) {
        video.write(opaqueNoise(12, 10, i));
        stream.draw();
      }
      stream.bindTexture("print", TextureSlot.BASE_COLOR, null);
      assertSame(stream.pixels().read(), rendered(poster, POSTER));
      stream.bindTexture("0", TextureSlot.BASE_COLOR, video);
      assertSame(stream.pixels().read(), opaqueNoise(12, 10, 19));
      video.close();
      assertSame(stream.pixels().read(), rendered(poster, POSTER));
    }
    assertThat(screen.frames())
        .hasSize(20)
        .allSatisfy(frame -> assertSame(frame.bytes(), opaqueNoise(12, 10, frame.index())));
  }

  @Test
  void bytesCountAsSrgbAndFloatsAsLinearInAColourSlot() {
    Map<TextureFormat, ByteBuffer> oranges =
        Map.of(
            TextureFormat.RGBA8, colours(0xFF8900FF),
            TextureFormat.BGRA8, colours(0x0089FFFF),
            TextureFormat.RGB8, colours(0xFF890000).limit(3),
            TextureFormat.RGBA16F, colours(0x003C0034, 0x0000003C),
            TextureFormat.RGBA32F, floats(1, 0.25f, 0, 1));
    try (var stream = poster().openStream(Rig.everyFrame(POSTER))) {
      oranges.forEach(
          (format, texel) -> {
            StreamTexture texture = stream.createTexture(TextureSpec.of(format, 1, 1));
            texture.write(texel);
            stream.bindTexture("print", TextureSlot.BASE_COLOR, texture);
            assertThat(colourAt(stream, 5, 5))
                .as("%s", format)
                .inHexadecimal()
                .isEqualTo(0xFF8900FF);
          });
    }
  }

  @Test
  void everySlotOfAMaterialTakesATexture() {
    try (var stream = rig.squares().openStream(Rig.everyFrame(Squares.VIEW))) {
      int own = colourAt(stream, Squares.RIGHT, Squares.ROW);
      StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 1, 1));
      texture.write(colours(0x2030A0FF));
      for (TextureSlot slot : TextureSlot.values()) {
        stream.bindTexture("lit", slot, texture);
        // The material's emissive factor is zero.
        assertThat(colourAt(stream, Squares.RIGHT, Squares.ROW) == own)
            .as("%s leaves the colour", slot)
            .isEqualTo(slot == TextureSlot.EMISSIVE);
        assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isEqualTo(Squares.RED);
        stream.bindTexture("lit", slot, null);
      }
      assertThat(colourAt(stream, Squares.RIGHT, Squares.ROW)).isEqualTo(own);
    }
  }

  @Test
  void anImageFileIsDecodedIntoAPartOfATexture() {
    BufferedImage image = TestModels.noise(5, 3, 1);
    ByteBuffer file = ByteBuffer.wrap(TestModels.png(image));
    Map<TextureFormat, int[]> shifts =
        Map.of(
            TextureFormat.R8, new int[] {16},
            TextureFormat.RG8, new int[] {16, 8},
            TextureFormat.RGB8, new int[] {16, 8, 0},
            TextureFormat.SRGB8_ALPHA8, new int[] {16, 8, 0, 24},
            TextureFormat.BGRA8, new int[] {0, 8, 16, 24});
    try (RenderStream stream = rig.open()) {
      shifts.forEach(
          (format, order) -> {
            StreamTexture texture = stream.createTexture(TextureSpec.array(format, 8, 8, 2));
            Texels part = texture.level(0).withRegion(new Region(2, 4, 5, 3), 1, 1);
            part.writeEncoded(file);
            ByteBuffer expected = ByteBuffer.allocate(15 * order.length);
            for (int argb : image.getRGB(0, 0, 5, 3, null, 0, 5)) {
              IntStream.of(order).forEach(shift -> expected.put((byte) (argb >> shift)));
            }
            assertRefused(Reason.INVALID_IMAGE, part.writeEncoded(file.slice(0, 50)));
            assertRefused(Reason.INVALID_IMAGE, part.writeEncoded(ByteBuffer.allocate(0)));
            assertRefused(
                Reason.SIZE_MISMATCH,
                texture.level(0).withRegion(new Region(0, 0, 5, 4)).writeEncoded(file),
                "5x3");
            assertSame(part.read(), expected.flip());
          });
    }
  }

  @Test
  void mipmapsAreMadeOnTheDevice() {
    try (RenderStream stream = rig.open()) {
      StreamTexture texture =
          stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 2, 2).withLevels(2));
      texture.write(colours(0x80000000, 0x00400000, 0x00002000, 0x00000010));
      texture.generateMipmaps();
      assertSame(texture.level(1).read(), colours(0x20100804));
    }
  }

  @Test
  void blocksAreWrittenInEveryShapeAndReadBackWhereTheApiAllows() {
    List<String> offered = rig.client().capabilities().textureFormats();
    assertThat(offered).contains("ETC2_RGB8");
    try (RenderStream stream = rig.open()) {
      for (TextureFormat format : TextureFormat.values()) {
        int side = 2 * Math.max(format.blockWidth(), format.blockHeight()) - 1;
        if (!offered.contains(format.name())) {
          assertRefused(
              Reason.UNSUPPORTED_FEATURE, stream.createTexture(TextureSpec.of(format, 4, 4)));
        } else if (format.blockWidth() > 1) {
          roundTripBlocks(stream, format, TextureSpec.array(format, side, side, 6), side);
          roundTripBlocks(stream, format, TextureSpec.cube(format, side), side);
        }
      }
    }
  }

  @Test
  void layersLieUnderAndOverTheModelInOrder() {
    try (var stream = rig.squares().openStream(Rig.everyFrame(Squares.VIEW.withExposure(4)))) {
      StreamResource stamp =
          stream.createLayer(solid(stream, 0x0000FF80), new Region(-9, -9, 41, 99), true);
      stream.createLayer(solid(stream, 0x102030FF), null, false);
      stream.createLayer(solid(stream, 0x00FF00FF), new Region(60, 0, 8, 8), false);
      assertThat(colourAt(stream, 127, 63)).isEqualTo(0x102030FF);
      assertThat(colourAt(stream, 67, 7)).isEqualTo(0x00FF00FF);
      assertThat(colourAt(stream, 32, Squares.ROW)).isEqualTo(Squares.RED);
      assertThat(colourAt(stream, 31, Squares.ROW)).inHexadecimal().isIn(0x7F0080FF, 0x800080FF);
      stamp.close();
      assertThat(colourAt(stream, 31, Squares.ROW)).isEqualTo(Squares.RED);
    }
  }

  private void roundTripBlocks(
      RenderStream stream, TextureFormat format, TextureSpec spec, int side) {
    int image = (int) format.bytes(side, side);
    int block = (int) format.bytes(1, 1);
    ByteBuffer blocks = noise(6L * image, side);
    ByteBuffer patch = noise(2L * block, 1);
    try (StreamTexture texture = stream.createTexture(spec);
        StreamBuffer buffer = stream.createBuffer(3 + patch.limit())) {
      texture.write(blocks);
      buffer.write(3, patch);
      var first = new Region(0, 0, format.blockWidth(), format.blockHeight());
      texture.level(0).withRegion(first, 3, 2).writeFrom(buffer, 3);
      if (rig.api() == GlApi.ES) {
        assertRefused(Reason.UNSUPPORTED_FEATURE, texture.read());
      } else {
        blocks.put(3 * image, patch, 0, block).put(4 * image, patch, block, block);
        assertThat(bytesOf(texture.read()).mismatch(blocks)).as("%s", spec).isEqualTo(-1);
      }
    }
  }

  private static StreamTexture solid(RenderStream stream, int colour) {
    StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 1, 1));
    texture.write(colours(colour));
    return texture;
  }

  private Scene poster() {
    return rig.client().upload("poster.gltf", TestModels.poster(TestModels.noise(12, 10, 99)));
  }
}
