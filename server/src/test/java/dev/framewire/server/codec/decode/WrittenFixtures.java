package dev.framewire.server.codec.decode;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Files put together byte by byte, for kinds that no encoder at hand writes. */
final class WrittenFixtures {
  private WrittenFixtures() {}

  static byte[] bytes(ByteOrder order, Consumer<ByteBuffer> writer) {
    ByteBuffer out = ByteBuffer.allocate(1 << 17).order(order);
    writer.accept(out);
    return Arrays.copyOf(out.array(), out.position());
  }

  static byte[] latin1(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  static byte[] deflate(byte[] data) {
    var out = new ByteArrayOutputStream();
    try (var stream = new DeflaterOutputStream(out)) {
      stream.write(data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** An 8-bit PNG of these scanlines, in two chunks, with a tRNS chunk unless that is empty. */
  static byte[] png(int width, int height, int colorType, byte[] transparency, byte[] lines) {
    byte[] data = deflate(lines);
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    return bytes(
        ByteOrder.BIG_ENDIAN,
        out -> {
          out.put(latin1("\211PNG\r\n\032\n"));
          chunk("IHDR", header.put((byte) 8).put((byte) colorType).array(), out);
          if (transparency.length > 0) {
            chunk("tRNS", transparency, out);
          }
          chunk("IDAT", Arrays.copyOf(data, 5), out);
          chunk("IDAT", Arrays.copyOfRange(data, 5, data.length), out);
          chunk("IEND", new byte[0], out);
        });
  }

  private static void chunk(String type, byte[] data, ByteBuffer out) {
    var crc = new CRC32();
    crc.update(latin1(type));
    crc.update(data);
    out.putInt(data.length).put(latin1(type)).put(data).putInt((int) crc.getValue());
  }

  /** Bottom row first, with 32 bits a pixel. */
  static byte[] tga(Picture picture, boolean runLength) {
    return bytes(
        ByteOrder.LITTLE_ENDIAN,
        out -> {
          out.put(2, (byte) (runLength ? 10 : 2)).position(12);
          out.putShort((short) picture.width()).putShort((short) picture.height());
          out.put((byte) 32).put((byte) 8);
          for (int y = picture.height() - 1; y >= 0; y--) {
            for (int x = 0; x < picture.width(); x++) {
              if (runLength) {
                out.put((byte) (x << 7));
              }
              out.putInt(Picture.swapRedAndBlue(picture.at(x, y)));
            }
          }
        });
  }

  static byte[] psd(Picture picture, boolean runLength) {
    return bytes(
        ByteOrder.BIG_ENDIAN,
        out -> {
          out.put(latin1("8BPS")).putShort((short) 1).position(12).putShort((short) 3);
          out.putInt(picture.height()).putInt(picture.width()).putShort((short) 8);
          out.putShort((short) 3).position(38).putShort((short) (runLength ? 1 : 0));
          for (int line = 0; runLength && line < 3 * picture.height(); line++) {
            out.putShort((short) (2 * picture.width()));
          }
          for (int shift = 0; shift < 24; shift += 8) {
            for (int pixel : picture.pixels()) {
              out.put(new byte[runLength ? 1 : 0]).put((byte) (pixel >> shift));
            }
          }
        });
  }

  /** With a DXGI format, or with masks for RGBA where that is 0. */
  static byte[] dds(int width, int height, int levels, int format, byte[] data) {
    return bytes(
        ByteOrder.LITTLE_ENDIAN,
        out -> {
          out.put(latin1("DDS ")).putInt(124).putInt(0x21007).putInt(height).putInt(width);
          out.putInt(28, levels).position(76).putInt(32);
          if (format == 0) {
            out.putInt(0x41).putInt(0).putInt(32);
            out.putInt(0xff).putInt(0xff00).putInt(0xff0000).putInt(0xff000000).position(128);
          } else {
            out.putInt(4).put(latin1("DX10")).putInt(128, format).position(148);
          }
          out.put(data);
        });
  }

  /**
   * One deflated strip of 16-bit RGBA with the horizontal predictor, which the JDK cannot write.
   */
  static byte[] deepTiff(Picture picture) {
    byte[] rgba = picture.bytes();
    IntUnaryOperator sample = i -> (rgba[i] & 255) * 257;
    byte[] strip =
        deflate(
            bytes(
                ByteOrder.LITTLE_ENDIAN,
                out -> {
                  for (int i = 0; i < rgba.length; i++) {
                    int left = i / 4 % picture.width() == 0 ? 0 : sample.applyAsInt(i - 4);
                    out.putShort((short) (sample.applyAsInt(i) - left));
                  }
                }));
    int[][] tags = {
      {256, picture.width()}, {257, picture.height()}, {258, 16}, {259, 8}, {262, 2},
      {273, 256}, {277, 4}, {279, strip.length}, {317, 2}, {338, 2}
    };
    return bytes(
        ByteOrder.LITTLE_ENDIAN,
        out -> {
          out.put(latin1("II*\0")).putInt(8).putShort((short) tags.length);
          for (int[] tag : tags) {
            out.putShort((short) tag[0]).putShort((short) 4).putInt(1).putInt(tag[1]);
          }
          out.position(256).put(strip);
        });
  }

  /** The picture's bytes are taken as RGBE. */
  static byte[] radiance(Picture rgbe, String axes, boolean runLength) {
    String size =
        axes.charAt(0) + "Y " + rgbe.height() + " " + axes.charAt(1) + "X " + rgbe.width();
    return bytes(
        ByteOrder.BIG_ENDIAN,
        out -> {
          out.put(latin1("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n" + size + "\n"));
          if (!runLength) {
            out.put(rgbe.bytes());
          }
          for (int y = 0; runLength && y < rgbe.height(); y++) {
            out.putInt(0x02020000 | rgbe.width());
            for (int shift = 0; shift < 32; shift += 8) {
              for (int x = 0; x < rgbe.width(); x++) {
                out.put((byte) (x << 7 | 1)).put((byte) (rgbe.at(x, y) >> shift));
              }
            }
          }
        });
  }
}
