package dev.framewire.server.importer.builder;

import dev.framewire.server.base.Failure;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.codec.texture.Mipmaps;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.Material;
import java.nio.ByteBuffer;

/** A small copy of an image, to tell what it is for where the model does not say. */
final class ImageSample {
  private static final int MAX_SIDE = 128;

  private final byte[] rgba;

  private ImageSample(byte[] rgba) {
    this.rgba = rgba;
  }

  /** Empty if the image cannot be decoded, which the renderer reports when it meets that. */
  static ImageSample of(Image image) {
    int shrink = 0;
    while (Math.max(image.width(), image.height()) >> shrink > MAX_SIDE) {
      shrink++;
    }
    int size = Mipmaps.side(image.width(), shrink) * Mipmaps.side(image.height(), shrink) * 4;
    ByteBuffer pixels = ByteBuffer.allocateDirect(size);
    try {
      Images.decode(image.bytes(), shrink, false, pixels);
      return new ImageSample(Bytes.copy(pixels, 0, size));
    } catch (Failure e) {
      return new ImageSample(new byte[0]);
    }
  }

  /** True if blue outweighs the other channels, as where normals mostly leave the surface. */
  boolean isNormalMap() {
    long lead = 0;
    for (int at = 0; at < rgba.length; at += 4) {
      lead += (rgba[at + 2] & 0xff) - ((rgba[at] & 0xff) + (rgba[at + 1] & 0xff)) / 2;
    }
    return lead >= 32L * (rgba.length / 4);
  }

  /** The cheapest mode that shows a channel as opacity. A cut-out needs no sorting. */
  Material.AlphaMode alphaMode(int channel) {
    int clear = 0;
    int partial = 0;
    for (int at = channel; at < rgba.length; at += 4) {
      int alpha = rgba[at] & 0xff;
      clear += alpha < 16 ? 1 : 0;
      partial += alpha >= 16 && alpha < 250 ? 1 : 0;
    }
    if (clear + partial == 0) {
      return Material.AlphaMode.OPAQUE;
    }
    return partial * 4 < clear ? Material.AlphaMode.MASK : Material.AlphaMode.BLEND;
  }
}
