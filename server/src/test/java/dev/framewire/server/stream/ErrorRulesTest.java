package dev.framewire.server.stream;

import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.noise;
import static dev.framewire.server.stream.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Channel;
import dev.framewire.client.FramePixels;
import dev.framewire.client.FramewireException;
import dev.framewire.client.MeshSpec;
import dev.framewire.client.PixelLayout;
import dev.framewire.client.Reason;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.Texels;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSlot;
import dev.framewire.client.TextureSpec;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Each rule refuses with its own reason, changes nothing, and leaves the stream usable. */
@ParameterizedClass
@EnumSource(names = {"GL", "ES_WITHOUT_STORAGE"})
class ErrorRulesTest {
  private static final int SIZE = 256;
  private static final int MOST = Integer.MAX_VALUE;
  private static final ByteBuffer OTHER = noise(SIZE, 3).asReadOnlyBuffer();

  private final RenderStream stream;
  private final StreamBuffer buffer;
  private final StreamTexture texture;
  private final StreamTexture blocks;
  private final Texels all;
  private final Texels one;

  ErrorRulesTest(Rig rig) {
    stream = rig.open();
    buffer = stream.createBuffer(SIZE);
    texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA32F, 4, 4));
    blocks = stream.createTexture(TextureSpec.of(TextureFormat.ETC2_RGB8, 10, 8));
    all = texture.level(0);
    one = all.withRegion(new Region(0, 0, 1, 1));
    buffer.write(0, noise(SIZE, 1));
    texture.write(noise(SIZE, 2));
  }

  @AfterEach
  void nothingHasChanged() {
    try (stream) {
      assertSame(buffer.read(0, SIZE), noise(SIZE, 1));
      assertSame(texture.read(), noise(SIZE, 2));
      assertSame(stream.pixels().read(), ByteBuffer.allocate(4 * 16 * 8));
    }
  }

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @Test
  void anAccessPastTheEnd() {
    Reason reason = Reason.OUT_OF_BOUNDS;
    assertRefused(reason, all.writeFrom(buffer, 4), "256 bytes at offset 4");
    assertRefused(reason, all.readInto(buffer, 4));
    assertRefused(reason, stream.pixels().readInto(buffer, 0));
    assertRefused(reason, buffer.write(1, OTHER));
    assertRefused(reason, buffer.read(SIZE, 1));
    assertRefused(reason, buffer.copyTo(200, buffer, 0, 57));
    assertRefused(reason, buffer.copyTo(0, buffer, 200, 57));
    assertRefused(reason, texture.write(new Region(1, 0, 4, 4), OTHER));
    assertRefused(reason, all.withRegion(new Region(0, 0, 4, 4), 1, 1).write(OTHER));
    assertRefused(reason, texture.level(1).read(), "level");
    assertRefused(reason, stream.pixels().withRegion(new Region(0, 1, 16, 8)).read());
    assertRefused(reason, stream.createMesh(MeshSpec.points(22).withPositions(buffer, 0, 0)));
    assertRefused(reason, stream.createMesh(points().withColors(buffer, SIZE - 12, 0)));
    assertRefused(reason, stream.createMesh(points().withIndices(buffer, 4, 64)));
  }

  @Test
  void numbersThatWouldOverflow() {
    Reason reason = Reason.OUT_OF_BOUNDS;
    PixelLayout vast = PixelLayout.TIGHT.withRowLength(MOST).withImageHeight(MOST);
    assertRefused(reason, buffer.copyTo(Long.MAX_VALUE, buffer, 0, 2));
    assertRefused(reason, buffer.read(2, Long.MAX_VALUE));
    assertRefused(reason, buffer.write(Long.MAX_VALUE, OTHER));
    assertRefused(reason, one.withLayout(vast.withSkip(MOST, MOST, MOST)).readInto(buffer, 0));
    assertRefused(reason, all.withLayout(vast).writeFrom(buffer, 0));
    assertRefused(reason, all.withRegion(new Region(MOST, MOST, MOST, MOST), MOST, MOST).read());
    assertRefused(reason, stream.createMesh(MeshSpec.points(MOST).withPositions(buffer, 0, 2048)));
    assertRefused(Reason.LIMIT_EXCEEDED, all.withLayout(vast).read(), "--max-stream-bytes");
    assertRefused(Reason.LIMIT_EXCEEDED, stream.createBuffer(Long.MAX_VALUE));
  }

  @Test
  void anOffsetThatIsNoMultipleOfTheDatum() {
    Reason reason = Reason.MISALIGNED;
    FramePixels pixel = stream.pixels().withRegion(new Region(0, 0, 1, 1));
    assertRefused(reason, one.writeFrom(buffer, 2), "a multiple of 4");
    assertRefused(reason, one.readInto(buffer, 1));
    assertRefused(reason, pixel.withChannel(Channel.DEPTH).readInto(buffer, 2));
    assertRefused(reason, stream.createMesh(MeshSpec.points(1).withPositions(buffer, 2, 0)));
    assertRefused(reason, stream.createMesh(MeshSpec.points(2).withPositions(buffer, 0, 13)));
    assertRefused(reason, blocks.write(new Region(2, 0, 4, 4), OTHER.slice(0, 8)), "4x4");
    assertRefused(reason, blocks.write(new Region(0, 0, 5, 4), OTHER.slice(0, 16)));
  }

  @Test
  void aNegativeRange() {
    Reason reason = Reason.NEGATIVE_RANGE;
    assertRefused(reason, buffer.copyTo(-1, buffer, 128, 1), "source.offset");
    assertRefused(reason, buffer.copyTo(0, buffer, -1, 1), "destination.offset");
    assertRefused(reason, buffer.copyTo(0, buffer, 128, Long.MIN_VALUE), "size");
    assertRefused(reason, buffer.read(0, -1));
    assertRefused(reason, buffer.write(-1, OTHER.slice(0, 1)));
    assertRefused(reason, one.writeFrom(buffer, -4));
    assertRefused(reason, all.withRegion(new Region(0, 0, -1, 1)).read());
    assertRefused(reason, one.withLayout(PixelLayout.TIGHT.withSkip(0, -1, 0)).read());
    assertRefused(reason, texture.level(-1).read());
    assertRefused(reason, stream.createBuffer(-1));
    assertRefused(reason, stream.createTexture(TextureSpec.of(TextureFormat.R8, -1, 1)));
  }

  @Test
  void aCopyThatOverlaps() {
    assertRefused(Reason.OVERLAPPING_COPY, buffer.copyTo(0, buffer, 63, 64));
    assertRefused(Reason.OVERLAPPING_COPY, buffer.copyTo(63, buffer, 0, 64));
    StreamBuffer other = stream.createBuffer(128);
    buffer.copyTo(0, other, 0, 64);
    other.copyTo(0, other, 64, 64);
    other.copyTo(128, other, 128, 0);
    assertSame(other.read(64, 64), noise(SIZE, 1).limit(64));
  }

  @Test
  void aResourceThatIsUnknownOrDeleted() {
    Reason reason = Reason.UNKNOWN_RESOURCE;
    StreamBuffer deleted = stream.createBuffer(SIZE);
    deleted.close();
    StreamBuffer refused = stream.createBuffer(-1);
    assertRefused(Reason.NEGATIVE_RANGE, refused);
    for (StreamBuffer gone : List.of(deleted, refused)) {
      assertRefused(reason, gone.write(0, OTHER));
      assertRefused(reason, gone.read(0, 1));
      assertRefused(reason, gone.copyTo(0, buffer, 0, SIZE));
      assertRefused(reason, all.writeFrom(gone, 0));
      assertRefused(reason, all.readInto(gone, 0));
      assertRefused(reason, stream.createMesh(MeshSpec.points(1).withPositions(gone, 0, 0)));
    }
    blocks.close();
    assertRefused(reason, blocks.write(OTHER));
    assertRefused(reason, stream.createLayer(blocks, null, true));
    assertRefused(reason, stream.bindTexture("", TextureSlot.BASE_COLOR, blocks));
  }

  @Test
  void dataOfTheWrongSize() {
    Reason reason = Reason.SIZE_MISMATCH;
    assertRefused(reason, blocks.write(OTHER.slice(0, 47)), "47", "48");
    assertRefused(reason, blocks.write(OTHER.slice(0, 56)));
    assertRefused(reason, texture.write(OTHER.slice(0, SIZE - 1)));
    assertRefused(reason, texture.write(ByteBuffer.allocate(5 << 20)));
    assertRefused(reason, all.withLayout(PixelLayout.TIGHT.withRowLength(5)).write(OTHER));
  }

  @Test
  void anArgumentThatMakesNoSense() {
    Reason reason = Reason.INVALID_ARGUMENT;
    TextureFormat format = TextureFormat.RGBA8;
    assertRefused(reason, all.withLayout(PixelLayout.TIGHT.withAlignment(3)).read(), "alignment");
    assertRefused(reason, all.withLayout(PixelLayout.TIGHT.withRowLength(3)).read(), "row_length");
    assertRefused(
        reason, blocks.level(0).withLayout(PixelLayout.TIGHT.withRowLength(12)).write(OTHER));
    assertRefused(reason, all.writeEncoded(OTHER), "RGBA32F");
    assertRefused(reason, stream.createTexture(TextureSpec.of(format, 0, 1)), "width");
    assertRefused(reason, stream.createTexture(TextureSpec.of(format, 1, MOST)), "height");
    assertRefused(
        reason, stream.createTexture(TextureSpec.of(format, 4, 4).withLevels(4)), "levels");
    assertRefused(
        reason, stream.createTexture(TextureSpec.volume(TextureFormat.ETC2_RGB8, 4, 4, 4)));
    assertRefused(
        reason, stream.createLayer(stream.createTexture(TextureSpec.cube(format, 1)), null, true));
    assertRefused(reason, stream.createLayer(texture, new Region(MOST, 0, 1, 1), true));
    assertRefused(reason, stream.bindTexture("velvet", TextureSlot.NORMAL, texture), "velvet");
    assertRefused(reason, stream.createMesh(points().withPointSize(Float.NaN)), "point_size");
    assertRefused(reason, stream.play(1, true), "no animations");
    assertRefused(Reason.UNSUPPORTED_FEATURE, blocks.generateMipmaps());
  }

  @Test
  void aRefusalThatNobodyLookedAtIsThrownOnceBySync() {
    buffer.copyTo(0, buffer, 1, 2);
    assertThatThrownBy(stream::sync)
        .isInstanceOf(FramewireException.InvalidInput.class)
        .hasMessageContaining("destination.offset");
    stream.sync();
  }

  private MeshSpec points() {
    return MeshSpec.points(1).withPositions(buffer, 0, 0);
  }
}
