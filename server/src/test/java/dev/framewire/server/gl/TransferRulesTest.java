package dev.framewire.server.gl;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Failure;
import dev.framewire.server.transfer.Bounds;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;
import dev.framewire.server.transfer.PixelLayout;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** Holds our layouts and bounds rules against the driver's, which gets the raw pixel store. */
class TransferRulesTest {
  private static final Map<GlApi, TestContext> CONTEXTS = new EnumMap<>(GlApi.class);
  private static final int SIDE = 8;

  record Transfer(GlApi api, TextureFormat format, Box box, PixelLayout layout) {
    Texture.Spec spec() {
      return new Texture.Spec(Texture.Kind.TEXTURE_3D, format, SIDE, SIDE, SIDE, 1);
    }

    <T> T call(Function<Gl, T> work) {
      return requireNonNull(CONTEXTS.get(api)).call(work);
    }
  }

  @BeforeContainer
  static void openContexts() {
    List.of(GlApi.GL, GlApi.ES).forEach(api -> CONTEXTS.put(api, new TestContext(api)));
  }

  @AfterContainer
  static void closeContexts() {
    CONTEXTS.values().forEach(TestContext::close);
  }

  @Provide
  Arbitrary<GlApi> apis() {
    return Arbitraries.of(GlApi.GL, GlApi.ES);
  }

  @Provide
  Arbitrary<Transfer> transfers() {
    var formats =
        Arbitraries.of(
            EnumSet.range(TextureFormat.R8, TextureFormat.SRGB8_ALPHA8).stream().toList());
    var floats =
        Arbitraries.of(EnumSet.range(TextureFormat.R16F, TextureFormat.RGBA32F).stream().toList());
    var start = Arbitraries.integers().between(0, 3);
    var side = Arbitraries.integers().between(1, 5);
    var length = Arbitraries.of(0, 5, 6, 7, 11);
    return Combinators.combine(
            apis(),
            Arbitraries.oneOf(formats, floats),
            Combinators.combine(start, start, start, side, side, side).as(Box::new),
            Combinators.combine(Arbitraries.of(1, 2, 4, 8), length, length, start, start, start)
                .as(PixelLayout::new))
        .as(Transfer::new);
  }

  @Property(tries = 600, seed = "1")
  void anUnpackIsRefusedExactlyWhenTheDriverRefusesIt(
      @ForAll("transfers") Transfer transfer,
      @ForAll @IntRange(max = 8) int offset,
      @ForAll @IntRange(max = 4) int slack) {
    Footprint pixels = transfer.layout().place(transfer.format(), transfer.box());
    long capacity = Math.max(1, offset + pixels.extent() + slack - 2);
    boolean driver =
        transfer.call(
            gl -> {
              try (Texture texture = Texture.create(gl, transfer.spec());
                  Buffer buffer = Buffer.create(gl, Buffer.Usage.DEVICE, capacity)) {
                return driverUnpacks(transfer, texture, buffer, offset);
              }
            });
    assertThat(passes(() -> Bounds.checkPixels("source", offset, pixels, capacity)))
        .isEqualTo(driver);
  }

  @Property(tries = 300, seed = "2")
  void aPackIsRefusedExactlyWhenTheDriverRefusesIt(
      @ForAll("transfers") Transfer any,
      @ForAll @IntRange(max = 8) int offset,
      @ForAll @IntRange(max = 4) int slack) {
    TextureFormat format = any.format().isFloat() ? TextureFormat.RGBA32F : TextureFormat.RGBA8;
    PixelLayout store = any.layout();
    var layout =
        new PixelLayout(
            store.alignment(), store.rowLength(), 0, store.skipPixels(), store.skipRows(), 0);
    Footprint pixels = layout.place(format, Box.of(any.box().region()));
    long capacity = Math.max(1, offset + pixels.extent() + slack - 2);
    boolean driver =
        any.call(
            gl -> {
              try (Texture texture = Texture.create(gl, Texture.Spec.flat(format, SIDE, SIDE, 1));
                  Buffer buffer = Buffer.create(gl, Buffer.Usage.DEVICE, capacity);
                  var target = new ImageTarget(gl)) {
                target.on(texture, 0, 0, () -> driverPacks(pixels, buffer, offset));
                return GLES20.glGetError() == GLES20.GL_NO_ERROR;
              }
            });
    assertThat(passes(() -> Bounds.checkPixels("destination", offset, pixels, capacity)))
        .isEqualTo(driver);
  }

  @Property(tries = 400, seed = "3")
  void aCopyIsRefusedExactlyWhenTheDriverRefusesIt(
      @ForAll("apis") GlApi api,
      @ForAll @IntRange(min = -1, max = 17) int from,
      @ForAll @IntRange(min = -1, max = 17) int to,
      @ForAll @IntRange(min = -1, max = 9) int size) {
    boolean driver =
        requireNonNull(CONTEXTS.get(api))
            .call(
                gl -> {
                  try (Buffer buffer = Buffer.create(gl, Buffer.Usage.DEVICE, 16)) {
                    buffer.copyTo(from, buffer, to, size);
                    return GLES20.glGetError() == GLES20.GL_NO_ERROR;
                  }
                });
    Runnable ours =
        () -> {
          Bounds.checkRange("source", from, size, 1, 16);
          Bounds.checkRange("destination", to, size, 1, 16);
          Bounds.checkApart(from, to, size);
        };
    assertThat(passes(ours)).isEqualTo(driver);
  }

  @Property(tries = 400, seed = "4")
  void aBoxOfBlocksIsRefusedExactlyWhenTheDriverRefusesIt(
      @ForAll("apis") GlApi api,
      @ForAll @IntRange(min = -1, max = 8) int x,
      @ForAll @IntRange(min = 1, max = 11) int width) {
    var spec = Texture.Spec.flat(TextureFormat.ETC2_RGB8, 10, 4, 1);
    var box = new Box(x, 0, 0, width, 4, 1);
    boolean driver =
        requireNonNull(CONTEXTS.get(api))
            .call(
                gl -> {
                  try (Texture texture = Texture.create(gl, spec);
                      Buffer buffer = TestContext.bufferOf(gl, new byte[64])) {
                    texture.write(0, 0, box.region(), buffer, 0);
                    return GLES20.glGetError() == GLES20.GL_NO_ERROR;
                  }
                });
    assertThat(passes(() -> Bounds.checkBox("box", box, Box.of(spec, 0), spec.format())))
        .isEqualTo(driver);
  }

  @Property(tries = 400, seed = "5")
  void weReadEachTexelBackToWhereTheDriverUnpackedItFrom(
      @ForAll("transfers") Transfer transfer, @ForAll boolean repack) {
    TextureFormat format = transfer.format();
    Box box = transfer.box();
    Footprint pixels = transfer.layout().place(format, box);
    byte[] source = new byte[(int) (pixels.extent() + 3) / 4 * 4];
    new Random(source.length).nextBytes(source);
    for (int i = 0; format.isFloat() && i < source.length; i++) {
      // Neither a NaN nor a denormal, which a driver may change.
      source[i] = (byte) ((source[i] & ~0x40) | 0x04);
    }
    byte[] expected = new byte[source.length];
    Arrays.fill(expected, (byte) 0x5A);
    byte[] before = expected.clone();
    pixels.forEachRun(
        box,
        ByteBuffer.allocate((int) box.bytes(format)),
        (offset, run) ->
            System.arraycopy(source, (int) offset, expected, (int) offset, run.remaining()));

    byte[] after =
        transfer.call(
            gl -> {
              try (Texture texture = Texture.create(gl, transfer.spec());
                  Buffer in = TestContext.bufferOf(gl, source);
                  Buffer out = TestContext.bufferOf(gl, before);
                  var reader =
                      repack ? new TextureReader(gl, offered -> false) : new TextureReader(gl)) {
                assertThat(driverUnpacks(transfer, texture, in, 0)).isTrue();
                pixels.forEachImage(
                    box, out, 0, (z, region, rows) -> reader.read(texture, 0, z, region, rows));
                return TestContext.contents(gl, out);
              }
            });
    assertThat(after).isEqualTo(expected);
  }

  @Property(tries = 500, seed = "6")
  void noLayoutOverflows(
      @ForAll @IntRange(min = 2) int rowLength,
      @ForAll @IntRange(min = 2) int imageHeight,
      @ForAll @IntRange int skipRows,
      @ForAll @IntRange int skipImages,
      @ForAll @LongRange long offset) {
    var layout = new PixelLayout(1, rowLength, imageHeight, 0, skipRows, skipImages);
    var rows = BigInteger.valueOf((skipImages + 1L) * imageHeight + skipRows + 1);
    var end =
        rows.multiply(BigInteger.valueOf(rowLength))
            .add(BigInteger.valueOf(offset))
            .add(BigInteger.TWO);
    Runnable ours =
        () ->
            Bounds.checkPixels(
                "source",
                offset,
                layout.place(TextureFormat.R8, new Box(0, 0, 0, 2, 2, 2)),
                Long.MAX_VALUE);
    assertThat(passes(ours)).isEqualTo(end.bitLength() < 64);
  }

  private static boolean passes(Runnable check) {
    try {
      check.run();
      return true;
    } catch (Failure refused) {
      return false;
    }
  }

  private static boolean driverUnpacks(
      Transfer transfer, Texture texture, Buffer buffer, long offset) {
    Box box = transfer.box();
    GLES20.glBindTexture(GLES30.GL_TEXTURE_3D, texture.name());
    GLES20.glBindBuffer(GLES30.GL_PIXEL_UNPACK_BUFFER, buffer.name());
    setUnpackStore(transfer.layout());
    GLES30.glTexSubImage3D(
        GLES30.GL_TEXTURE_3D,
        0,
        box.x(),
        box.y(),
        box.z(),
        box.width(),
        box.height(),
        box.depth(),
        transfer.format().format,
        transfer.format().type,
        offset);
    setUnpackStore(PixelLayout.TIGHT);
    GLES20.glBindBuffer(GLES30.GL_PIXEL_UNPACK_BUFFER, 0);
    return GLES20.glGetError() == GLES20.GL_NO_ERROR;
  }

  private static void driverPacks(Footprint pixels, Buffer buffer, long offset) {
    Box box = pixels.box();
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, buffer.name());
    setPackStore(pixels.layout());
    GLES20.glReadPixels(
        box.x(),
        box.y(),
        box.width(),
        box.height(),
        pixels.format().format,
        pixels.format().type,
        offset);
    setPackStore(PixelLayout.TIGHT);
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, 0);
  }

  private static void setUnpackStore(PixelLayout layout) {
    GLES20.glPixelStorei(GLES20.GL_UNPACK_ALIGNMENT, layout.alignment());
    GLES20.glPixelStorei(GLES30.GL_UNPACK_ROW_LENGTH, layout.rowLength());
    GLES20.glPixelStorei(GLES30.GL_UNPACK_IMAGE_HEIGHT, layout.imageHeight());
    GLES20.glPixelStorei(GLES30.GL_UNPACK_SKIP_PIXELS, layout.skipPixels());
    GLES20.glPixelStorei(GLES30.GL_UNPACK_SKIP_ROWS, layout.skipRows());
    GLES20.glPixelStorei(GLES30.GL_UNPACK_SKIP_IMAGES, layout.skipImages());
  }

  private static void setPackStore(PixelLayout layout) {
    GLES20.glPixelStorei(GLES20.GL_PACK_ALIGNMENT, layout.alignment());
    GLES20.glPixelStorei(GLES30.GL_PACK_ROW_LENGTH, layout.rowLength());
    GLES20.glPixelStorei(GLES30.GL_PACK_SKIP_PIXELS, layout.skipPixels());
    GLES20.glPixelStorei(GLES30.GL_PACK_SKIP_ROWS, layout.skipRows());
  }
}
