package dev.framewire.server.stream;

import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.noise;
import static dev.framewire.server.stream.Pixels.opaqueNoise;
import static dev.framewire.server.stream.Refusals.assertRefused;

import dev.framewire.client.FramePixels;
import dev.framewire.client.PixelLayout;
import dev.framewire.client.Reason;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.Texels;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;

/** Random boxes and layouts through the SDK, against a model of the pixel store that is its own. */
class LayoutRoundTripTest {
  private static final int SIDE = 9;

  enum Shape {
    FLAT(1),
    ARRAY(3),
    VOLUME(SIDE),
    CUBE(6);

    final int depth;

    Shape(int depth) {
      this.depth = depth;
    }

    /** A texture whose given level has {@link #SIDE} texels a side. */
    TextureSpec spec(TextureFormat format, int level) {
      int side = SIDE << level;
      TextureSpec spec =
          switch (this) {
            case FLAT -> TextureSpec.of(format, side, side);
            case ARRAY -> TextureSpec.array(format, side, side, depth);
            case VOLUME -> TextureSpec.volume(format, side, side, side);
            case CUBE -> TextureSpec.cube(format, side);
          };
      return spec.withLevels(level + 1);
    }
  }

  record Part(Region region, int z, int depth) {}

  record Store(int alignment, int length, int height, int pixels, int rows, int images) {
    PixelLayout layout() {
      return PixelLayout.TIGHT
          .withAlignment(alignment)
          .withRowLength(length)
          .withImageHeight(height)
          .withSkip(pixels, rows, images);
    }

    /** Where each byte of a part lies, in the order of tight packing. */
    int[] offsets(Part part, int texel) {
      int width = part.region().width();
      int down = part.region().height();
      int row = -Math.floorDiv(-(length == 0 ? width : length) * texel, alignment) * alignment;
      int image = (height == 0 ? down : height) * row;
      return IntStream.range(0, part.depth() * down * width * texel)
          .map(
              i -> {
                int line = i / (width * texel);
                return (images + line / down) * image
                    + (rows + line % down) * row
                    + pixels * texel
                    + i % (width * texel);
              })
          .toArray();
    }
  }

  @AfterContainer
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @Provide
  Arbitrary<TextureFormat> formats() {
    return Arbitraries.of(TextureFormat.class).filter(format -> format.blockWidth() == 1);
  }

  @Provide
  Arbitrary<Part> parts() {
    var start = Arbitraries.integers().between(0, 4);
    var side = Arbitraries.integers().between(1, 5);
    return Combinators.combine(
            Combinators.combine(start, start, side, side).as(Region::new), start, side)
        .as(Part::new);
  }

  @Provide
  Arbitrary<Store> stores() {
    var length = Arbitraries.of(0, 5, 6, 7, 11);
    var skip = Arbitraries.integers().between(0, 3);
    return Combinators.combine(Arbitraries.of(1, 2, 4, 8), length, length, skip, skip, skip)
        .as(Store::new);
  }

  @Property(tries = 240, seed = "1")
  void texelsComeBackExactlyAndNothingElseChanges(
      @ForAll Rig rig,
      @ForAll("formats") TextureFormat format,
      @ForAll Shape shape,
      @ForAll @IntRange(max = 2) int level,
      @ForAll("parts") Part any,
      @ForAll("stores") Store in,
      @ForAll("stores") Store out,
      @ForAll boolean throughBuffers) {
    int z = any.z() % shape.depth;
    var part = new Part(any.region(), z, Math.min(any.depth(), shape.depth - z));
    int texel = (int) format.bytes(1, 1);
    int[] from = in.offsets(part, texel);
    int[] to = out.offsets(part, texel);
    Region region = part.region();
    int[] inLevel = new Store(1, SIDE, SIDE, region.x(), region.y(), z).offsets(part, texel);
    ByteBuffer source = noise(extent(from), from.length);
    ByteBuffer before = noise((long) SIDE * SIDE * shape.depth * texel, 1);

    try (RenderStream stream = rig.open()) {
      Texels whole = stream.createTexture(shape.spec(format, level)).level(level);
      whole.write(before);
      Texels some = whole.withRegion(region, z, part.depth());
      if (throughBuffers) {
        StreamBuffer staged = stream.createBuffer(12 + extent(from));
        staged.write(12, source);
        some.withLayout(in.layout()).writeFrom(staged, 12);
        ByteBuffer around = noise(extent(to), 2);
        StreamBuffer packed = stream.createBuffer(4 + extent(to));
        packed.write(4, around);
        some.withLayout(out.layout()).readInto(packed, 4);
        assertSame(packed.read(4, extent(to)), move(source, from, around, to));
      } else {
        some.withLayout(in.layout()).write(source);
        ByteBuffer zeros = ByteBuffer.allocate(extent(to));
        assertSame(some.withLayout(out.layout()).read(), move(source, from, zeros, to));
      }
      assertSame(whole.read(), move(source, from, before, inLevel));
    }
  }

  @Property(tries = 80, seed = "2")
  void aRegionOfAFrameComesInAnyLayout(
      @ForAll Rig rig,
      @ForAll("parts") Part any,
      @ForAll("stores") Store out,
      @ForAll @IntRange(max = 5) int offset) {
    Region region = any.region();
    var part = new Part(region, 0, 1);
    int[] from = new Store(1, SIDE, SIDE, region.x(), region.y(), 0).offsets(part, 4);
    int[] to = out.offsets(part, 4);
    ByteBuffer picture = opaqueNoise(SIDE, SIDE, to.length);
    try (RenderStream stream = rig.open(View.thumbnail(SIDE))) {
      StreamTexture texture = stream.createTexture(Shape.FLAT.spec(TextureFormat.RGBA8, 0));
      texture.write(picture);
      stream.createLayer(texture, null, true);
      FramePixels pixels = stream.pixels().withRegion(region).withLayout(out.layout());
      assertSame(pixels.read(), move(picture, from, ByteBuffer.allocate(extent(to)), to));

      // The bounds rule is exact: the extent fits, and one byte further does not.
      ByteBuffer around = noise(extent(to), 3);
      StreamBuffer buffer = stream.createBuffer(offset + extent(to));
      buffer.write(offset, around);
      assertRefused(Reason.OUT_OF_BOUNDS, pixels.readInto(buffer, offset + 1));
      pixels.readInto(buffer, offset);
      assertSame(buffer.read(offset, extent(to)), move(picture, from, around, to));
    }
  }

  @Property(tries = 4, seed = "3")
  void aLayoutHoldsAcrossBands(@ForAll Rig rig) {
    var part = new Part(new Region(0, 0, 1001, 1503), 0, 1);
    var store = new Store(8, 1010, 0, 3, 2, 0);
    int[] offsets = store.offsets(part, 3);
    ByteBuffer source = noise(extent(offsets), 4);
    ByteBuffer expected = move(source, offsets, ByteBuffer.allocate(source.limit()), offsets);
    try (RenderStream stream = rig.open()) {
      Texels texels =
          stream
              .createTexture(TextureSpec.of(TextureFormat.RGB8, 1001, 1503))
              .level(0)
              .withLayout(store.layout());
      texels.write(source);
      StreamBuffer buffer = stream.createBuffer(source.limit());
      texels.readInto(buffer, 0);
      assertSame(buffer.read(0, source.limit()), expected);
      texels.write(ByteBuffer.allocate(source.limit()));
      texels.writeFrom(buffer, 0);
      assertSame(texels.read(), expected);
    }
  }

  private static int extent(int[] offsets) {
    return offsets[offsets.length - 1] + 1;
  }

  private static ByteBuffer move(ByteBuffer source, int[] from, ByteBuffer target, int[] to) {
    for (int i = 0; i < from.length; i++) {
      target.put(to[i], source.get(from[i]));
    }
    return target;
  }
}
