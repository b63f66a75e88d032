package dev.framewire.server.render.material;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Text;
import dev.framewire.server.base.Warning;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.codec.texture.Ktx2;
import dev.framewire.server.codec.texture.Mipmaps;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.scene.Image;
import dev.framewire.server.transfer.Upload;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * One of a model's images on the device, from the largest level that a view can show.
 *
 * @param shrink the levels that are left out
 */
public record ImageTexture(MaterialPermutation.ImageUse use, int shrink)
    implements Resource<Texture> {
  /** A smaller level saves next to nothing, and might merge the cells of a palette. */
  private static final int SMALLEST = 256;

  /** For each pixel, where the texture is sparsest and nearest. */
  private static final double MIN_TEXELS = 0.7;

  /** Keeps all levels within one unpack buffer. */
  private static final long MAX_TEXELS = 8192L * 8192;

  /**
   * The texture for an image.
   *
   * @param uvPerPixel the least that its coordinates change from one pixel to the next
   */
  static ImageTexture of(MaterialPermutation.ImageUse use, double uvPerPixel, Features features) {
    Image image = use.model().scene().images().get(use.image());
    int shrink = 0;
    while (tooLarge(image, shrink, features)
        || (Math.min(image.width(), image.height()) >> shrink > SMALLEST
            && uvPerPixel * (Math.min(image.width(), image.height()) >> shrink)
                >= 2 * MIN_TEXELS)) {
      shrink++;
    }
    return new ImageTexture(use, shrink);
  }

  /** A number that grows with the time that loading takes. */
  public long work() {
    return (long) image().width() * image().height() + 8L * image().bytes().remaining();
  }

  @Override
  public Object owner() {
    return use.model();
  }

  @Override
  public long estimatedBytes() {
    return plainSpec(TextureFormat.RGBA8).bytes();
  }

  @Override
  public Texture load(Upload upload) {
    var policy = new DevicePolicy(upload.features());
    try {
      Ktx2.Blocks blocks = policy.blocks();
      // A file with too few levels is decoded instead, as nothing can make levels from blocks.
      if (blocks != null && Ktx2.levels(image().bytes()) >= Math.max(shrink + 1, allLevels() - 2)) {
        return loadBlocks(upload, blocks);
      }
      return loadTexels(upload, policy);
    } catch (Failure failure) {
      if (failure.reason() != Reason.INVALID_IMAGE) {
        throw failure;
      }
      upload.warn(
          new Warning(
              "INVALID_IMAGE",
              "image " + Text.quote(image().name()) + " is left out: " + failure.getMessage()));
      return loadNeutral(upload);
    }
  }

  private Texture loadTexels(Upload upload, DevicePolicy policy) {
    boolean decoded = use.srgb() && !policy.decodesInShader(image().width(), image().height());
    Texture.Spec spec = plainSpec(decoded ? TextureFormat.SRGB8_ALPHA8 : TextureFormat.RGBA8);
    Texture texture = upload.create(gl -> Texture.create(gl, spec));
    // Colours are averaged by their alpha, which would spoil them where alpha is not coverage.
    boolean asColors = use.srgb() && (use.coverage() || !image().hasAlpha());
    upload.transfer(
        Math.toIntExact(spec.bytes()),
        bytes -> {
          Images.decode(image().bytes(), shrink, asColors, level(bytes, spec, 0));
          for (int i = 1; i < spec.levels(); i++) {
            Mipmaps.halve(
                level(bytes, spec, i - 1),
                spec.width(i - 1),
                spec.height(i - 1),
                asColors,
                level(bytes, spec, i));
          }
        },
        staged -> writeLevels(texture, staged));
    return texture;
  }

  private Texture loadBlocks(Upload upload, Ktx2.Blocks blocks) {
    TextureFormat format =
        switch (blocks) {
          case BC7 -> use.srgb() ? TextureFormat.BC7_SRGB : TextureFormat.BC7;
          case ASTC -> use.srgb() ? TextureFormat.ASTC_4X4_SRGB : TextureFormat.ASTC_4X4;
          case ETC2 -> use.srgb() ? TextureFormat.ETC2_SRGB8_ALPHA8 : TextureFormat.ETC2_RGBA8;
          case BC3 -> throw new IllegalArgumentException("no device is given BC3");
        };
    try (Ktx2.Levels transcoded = Ktx2.transcode(image().bytes(), shrink, blocks)) {
      List<Ktx2.Level> levels = transcoded.levels();
      var spec =
          Texture.Spec.flat(format, levels.get(0).width(), levels.get(0).height(), levels.size());
      Texture texture = upload.create(gl -> Texture.create(gl, spec));
      upload.transfer(
          Math.toIntExact(spec.bytes()),
          bytes -> levels.forEach(level -> bytes.put(level.blocks().duplicate())),
          staged -> writeLevels(texture, staged));
      return texture;
    }
  }

  /** One texel that changes nothing: white, or for a normal map straight up. */
  private Texture loadNeutral(Upload upload) {
    Texture texture =
        upload.create(gl -> Texture.create(gl, Texture.Spec.flat(TextureFormat.RGBA8, 1, 1, 1)));
    upload.transfer(
        4, bytes -> bytes.putInt(use.neutral()), staged -> writeLevels(texture, staged));
    return texture;
  }

  private static void writeLevels(Texture texture, dev.framewire.server.gl.Buffer staged) {
    Texture.Spec spec = texture.spec();
    for (int i = 0; i < spec.levels(); i++) {
      texture.write(i, 0, Region.of(spec.width(i), spec.height(i)), staged, offset(spec, i));
    }
  }

  private static ByteBuffer level(ByteBuffer all, Texture.Spec spec, int level) {
    return all.slice(offset(spec, level), offset(spec, level + 1) - offset(spec, level));
  }

  private static int offset(Texture.Spec spec, int level) {
    return (int) Texture.Spec.flat(spec.format(), spec.width(), spec.height(), level).bytes();
  }

  private static boolean tooLarge(Image image, int shrink, Features features) {
    return Math.max(image.width(), image.height()) >> shrink > features.maxTextureSize()
        || (long) (image.width() >> shrink) * (image.height() >> shrink) > MAX_TEXELS;
  }

  private Texture.Spec plainSpec(TextureFormat format) {
    int width = Mipmaps.side(image().width(), shrink);
    int height = Mipmaps.side(image().height(), shrink);
    return Texture.Spec.flat(format, width, height, Texture.Spec.allLevels(width, height));
  }

  private int allLevels() {
    return Texture.Spec.allLevels(image().width(), image().height());
  }

  private Image image() {
    return use.model().scene().images().get(use.image());
  }
}
