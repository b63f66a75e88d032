package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.codec.texture.Ktx2;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * A generated file of one kind, and what it shows. Its name starts with its type.
 *
 * @param tolerance for {@link Picture#distance}
 */
record Fixture(String name, byte[] file, Picture expected, double tolerance) {
  private static final int WIDTH = 45;
  private static final int HEIGHT = 35;
  private static final Picture CLEAR = Picture.gradient(WIDTH, HEIGHT);
  private static final Picture SOLID = CLEAR.opaque();
  private static final Picture GREY = CLEAR.map(pixel -> (pixel & 255) * 0x010101).opaque();
  private static final BufferedImage RGB = SOLID.image(BufferedImage.TYPE_3BYTE_BGR);
  private static final BufferedImage RGBA = CLEAR.image(BufferedImage.TYPE_4BYTE_ABGR);
  private static final Consumer<ImageWriteParam> PLAIN = param -> {};
  private static final Consumer<ImageWriteParam> PROGRESSIVE =
      param -> param.setProgressiveMode(ImageWriteParam.MODE_DEFAULT);

  static final List<Fixture> ALL =
      Stream.of(png(), jpeg(), tiff(), modern(), legacy()).flatMap(List::stream).toList();

  ImageType type() {
    return ImageType.valueOf(name.split(" ")[0]);
  }

  @Override
  public String toString() {
    return name;
  }

  private static List<Fixture> png() {
    byte[] key = {0, 1, 0, 2, 0, 3};
    byte[] keyed = WrittenFixtures.png(2, 1, 2, key, new byte[] {0, 1, 2, 3, 1, 2, 4});
    return List.of(
        jdk("PNG RGB", RGB, PLAIN, SOLID, 0),
        jdk("PNG RGBA", RGBA, PLAIN, CLEAR, 0),
        jdk("PNG interlaced", RGBA, PROGRESSIVE, CLEAR, 0),
        jdk("PNG grey", samples(GREY, 1, DataBuffer.TYPE_BYTE), PLAIN, GREY, 0),
        jdk("PNG 16-bit grey", samples(GREY, 1, DataBuffer.TYPE_USHORT), PLAIN, GREY, 0),
        jdk("PNG 16-bit RGBA", samples(CLEAR, 4, DataBuffer.TYPE_USHORT), PLAIN, CLEAR, 0),
        palette("PNG palette with tRNS", 0x80ff0000),
        new Fixture(
            "PNG colour key", keyed, new Picture(2, 1, new int[] {0x030201, 0xff040201}), 0));
  }

  private static List<Fixture> jpeg() {
    Picture halfBlack = CLEAR.map(pixel -> (pixel & 0xffffff) | 0x80000000);
    Picture dimmed = CLEAR.map(pixel -> pixel >> 1 & 0x7f7f7f).opaque();
    return List.of(
        jdk("JPEG baseline", RGB, PLAIN, SOLID, 2),
        jdk("JPEG progressive", RGB, PROGRESSIVE, SOLID, 2),
        jdk("JPEG grey", samples(GREY, 1, DataBuffer.TYPE_BYTE), PLAIN, GREY, 2),
        new Fixture("JPEG CMYK", NativeFixtures.cmykJpeg(halfBlack), dimmed, 1));
  }

  private static List<Fixture> tiff() {
    Consumer<ImageWriteParam> tiles =
        param -> {
          param.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
          param.setTiling(32, 16, 0, 0);
        };
    Picture noise = Picture.noise(401, 20, 1);
    BufferedImage noisy = noise.image(BufferedImage.TYPE_4BYTE_ABGR);
    return List.of(
        jdk("TIFF plain", RGBA, PLAIN, CLEAR, 0),
        jdk("TIFF LZW", RGB, compression("LZW"), SOLID, 0),
        jdk("TIFF LZW with a full table", noisy, compression("LZW"), noise, 0),
        jdk(
            "TIFF PackBits",
            samples(GREY, 1, DataBuffer.TYPE_BYTE),
            compression("PackBits"),
            GREY,
            0),
        jdk("TIFF deflated tiles", RGBA, compression("ZLib").andThen(tiles), CLEAR, 0),
        jdk("TIFF JPEG", RGB, compression("JPEG"), SOLID, 2),
        jdk("TIFF premultiplied", CLEAR.image(BufferedImage.TYPE_4BYTE_ABGR_PRE), PLAIN, CLEAR, 1),
        palette("TIFF palette", 0xffff0000),
        new Fixture("TIFF 16-bit with a predictor", WrittenFixtures.deepTiff(CLEAR), CLEAR, 0));
  }

  private static List<Fixture> modern() {
    List<Fixture> all = new ArrayList<>();
    all.add(new Fixture("WEBP lossless", CLEAR.encode(OutputFormat.WEBP, 100), CLEAR, 0));
    all.add(new Fixture("WEBP lossy", SOLID.encode(OutputFormat.WEBP, 90), SOLID, 2));
    all.add(new Fixture("WEBP lossy with alpha", CLEAR.encode(OutputFormat.WEBP, 90), CLEAR, 2));
    all.add(new Fixture("AVIF with alpha", NativeFixtures.avif(CLEAR, 8), CLEAR, 2));
    all.add(new Fixture("AVIF 10-bit", NativeFixtures.avif(SOLID, 10), SOLID, 2));
    for (NativeFixtures.Basis basis : NativeFixtures.Basis.values()) {
      for (Picture top : List.of(CLEAR, SOLID)) {
        byte[] file = NativeFixtures.ktx2(basis, List.of(top, top.halved(true)));
        all.add(
            new Fixture("KTX2 " + basis + (top.equals(CLEAR) ? " with alpha" : ""), file, top, 5));
      }
    }
    return all;
  }

  private static List<Fixture> legacy() {
    Picture padded = CLEAR.map(pixel -> pixel & 0xffffff);
    Picture rgbe = CLEAR.map(pixel -> (pixel & 0xffffff) | 0x80000000);
    Picture lit =
        rgbe.map(pixel -> Pixels.pack(light(pixel), light(pixel >> 8), light(pixel >> 16), 255));
    return List.of(
        jdk("BMP RGB", RGB, PLAIN, SOLID, 0),
        palette("BMP palette", 0xffff0000),
        palette("GIF palette", 0xffff0000),
        new Fixture("TGA plain", WrittenFixtures.tga(CLEAR, false), CLEAR, 0),
        new Fixture("TGA run-length", WrittenFixtures.tga(CLEAR, true), CLEAR, 0),
        new Fixture("TGA padded with zeros", WrittenFixtures.tga(padded, false), SOLID, 0),
        new Fixture("PSD plain", WrittenFixtures.psd(SOLID, false), SOLID, 0),
        new Fixture("PSD run-length", WrittenFixtures.psd(SOLID, true), SOLID, 0),
        new Fixture("DDS masks", WrittenFixtures.dds(WIDTH, HEIGHT, 1, 0, CLEAR.bytes()), CLEAR, 0),
        blocks("DDS BC3", 77, Ktx2.Blocks.BC3),
        blocks("DDS BC7", 98, Ktx2.Blocks.BC7),
        new Fixture("HDR flat", WrittenFixtures.radiance(rgbe, "-+", false), lit, 0.1),
        new Fixture("HDR run-length", WrittenFixtures.radiance(rgbe, "-+", true), lit, 0.1));
  }

  private static int light(int mantissa) {
    return (int) Math.round(255 * (1.055 * Math.pow((mantissa & 255) / 256.0, 1 / 2.4) - 0.055))
        * Math.min(1, mantissa & 255);
  }

  /** The transcoder and the block decoder are each other's check. */
  private static Fixture blocks(String name, int format, Ktx2.Blocks blocks) {
    byte[] basis = NativeFixtures.ktx2(NativeFixtures.Basis.UASTC, List.of(CLEAR));
    try (Ktx2.Levels levels = Ktx2.transcode(ByteBuffer.wrap(basis), 0, blocks)) {
      byte[] data =
          WrittenFixtures.bytes(
              ByteOrder.BIG_ENDIAN, out -> out.put(levels.levels().get(0).blocks()));
      return new Fixture(name, WrittenFixtures.dds(WIDTH, HEIGHT, 1, format, data), CLEAR, 4);
    }
  }

  private static Fixture palette(String name, int firstArgb) {
    int[] colors = {firstArgb, 0xff00c000, 0xff000080, 0xff123456};
    int[] sixteen = new int[16];
    Arrays.setAll(sixteen, i -> colors[i % 4]);
    var model = new IndexColorModel(4, 16, sixteen, 0, true, -1, DataBuffer.TYPE_BYTE);
    var image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_BYTE_BINARY, model);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
      image.getRaster().setSample(i % WIDTH, i / WIDTH, 0, i % WIDTH / 12);
    }
    return jdk(name, image, PLAIN, Picture.of(image), 0);
  }

  /** Sets samples directly, since the JDK would convert grey to linear light. */
  private static BufferedImage samples(Picture picture, int count, int dataType) {
    var space = ColorSpace.getInstance(count == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB);
    int transparency = count == 4 ? Transparency.TRANSLUCENT : Transparency.OPAQUE;
    var model = new ComponentColorModel(space, count == 4, false, transparency, dataType);
    var raster = model.createCompatibleWritableRaster(WIDTH, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
      for (int c = 0; c < count; c++) {
        raster.setSample(i % WIDTH, i / WIDTH, c, (picture.pixels()[i] >> (8 * c) & 255) * 257);
      }
    }
    return new BufferedImage(model, raster, false, null);
  }

  private static Consumer<ImageWriteParam> compression(String type) {
    return param -> {
      param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      param.setCompressionType(type);
    };
  }

  private static Fixture jdk(
      String name,
      BufferedImage image,
      Consumer<ImageWriteParam> options,
      Picture expected,
      double tolerance) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(name.split(" ")[0]).next();
    ImageWriteParam param = writer.getDefaultWriteParam();
    options.accept(param);
    var file = new ByteArrayOutputStream();
    try (var stream = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(stream);
      writer.write(null, new IIOImage(image, null, null), param);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return new Fixture(name, file.toByteArray(), expected, tolerance);
  }
}
