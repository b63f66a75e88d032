package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES31;

/** A texture with immutable storage. Its texels are unspecified until they are written. */
public final class Texture extends GlObject {
  /** The shape of a texture. */
  public enum Kind {
    TEXTURE_2D(GLES20.GL_TEXTURE_2D),
    ARRAY(GLES30.GL_TEXTURE_2D_ARRAY),
    TEXTURE_3D(GLES30.GL_TEXTURE_3D),
    CUBE(GLES20.GL_TEXTURE_CUBE_MAP);

    final int target;

    Kind(int target) {
      this.target = target;
    }
  }

  /**
   * The storage of a texture.
   *
   * @param depth slices or layers: 1 for a 2D texture and 6 for a cube
   */
  public record Spec(
      Kind kind, TextureFormat format, int width, int height, int depth, int levels) {
    public static Spec flat(TextureFormat format, int width, int height, int levels) {
      return new Spec(Kind.TEXTURE_2D, format, width, height, 1, levels);
    }

    /** The number of levels down to one texel. */
    public static int allLevels(int width, int height) {
      return 32 - Integer.numberOfLeadingZeros(Math.max(width, height));
    }

    public int width(int level) {
      return Math.max(1, width >> level);
    }

    public int height(int level) {
      return Math.max(1, height >> level);
    }

    public int depth(int level) {
      return kind == Kind.TEXTURE_3D ? Math.max(1, depth >> level) : depth;
    }

    public long bytes() {
      long bytes = 0;
      for (int level = 0; level < levels; level++) {
        bytes += format.bytes(width(level), height(level)) * depth(level);
      }
      return bytes;
    }
  }

  private final Spec spec;

  private final int samples;

  private Texture(Gl gl, Spec spec, int samples) {
    super(gl, GLES20.glGenTextures(), spec.bytes() * samples);
    this.spec = spec;
    this.samples = samples;
  }

  /** A 2D texture that can only be drawn into, and fetched by sample. */
  public static Texture multisampled(Gl gl, Spec spec, int samples) {
    var texture = new Texture(gl, spec, samples);
    GLES20.glBindTexture(texture.target(), texture.name());
    GLES31.glTexStorage2DMultisample(
        texture.target(), samples, spec.format().internalFormat, spec.width(), spec.height(), true);
    GLES20.glBindTexture(texture.target(), 0);
    return gl.allocated(texture);
  }

  public static Texture create(Gl gl, Spec spec) {
    var texture = new Texture(gl, spec, 1);
    int target = spec.kind().target;
    int format = spec.format().internalFormat;
    GLES20.glBindTexture(target, texture.name());
    if (texture.isLayered()) {
      GLES30.glTexStorage3D(
          target, spec.levels(), format, spec.width(), spec.height(), spec.depth());
    } else {
      GLES30.glTexStorage2D(target, spec.levels(), format, spec.width(), spec.height());
    }
    if (spec.format() == TextureFormat.BGRA8) {
      GLES20.glTexParameteri(target, GLES30.GL_TEXTURE_SWIZZLE_R, GLES30.GL_BLUE);
      GLES20.glTexParameteri(target, GLES30.GL_TEXTURE_SWIZZLE_B, GLES30.GL_RED);
    }
    GLES20.glBindTexture(target, 0);
    return gl.allocated(texture);
  }

  /** Any thread may ask. */
  public Spec spec() {
    return spec;
  }

  /** Writes a rectangle of one layer, slice or face from tightly packed texels in a buffer. */
  public void write(int level, int layer, Region region, Buffer source, long offset) {
    write(level, layer, region, PixelRows.tight(source, offset));
  }

  /** Writes a rectangle of one layer, slice or face from a buffer. */
  public void write(int level, int layer, Region region, PixelRows source) {
    TextureFormat format = spec.format();
    int target = imageTarget(layer);
    long offset = source.offset();
    int x = region.x();
    int y = region.y();
    int width = region.width();
    int height = region.height();
    GLES20.glBindTexture(spec.kind().target, name());
    GLES20.glBindBuffer(GLES30.GL_PIXEL_UNPACK_BUFFER, source.buffer().unmappedName());
    GLES20.glPixelStorei(GLES20.GL_UNPACK_ALIGNMENT, source.alignment());
    GLES20.glPixelStorei(
        GLES30.GL_UNPACK_ROW_LENGTH, format.isCompressed() ? 0 : source.rowLength());
    if (format.isCompressed()) {
      int size = Math.toIntExact(format.bytes(width, height));
      if (isLayered()) {
        GLES30.glCompressedTexSubImage3D(
            target, level, x, y, layer, width, height, 1, format.internalFormat, size, offset);
      } else {
        GLES20.glCompressedTexSubImage2D(
            target, level, x, y, width, height, format.internalFormat, size, offset);
      }
    } else if (isLayered()) {
      GLES30.glTexSubImage3D(
          target, level, x, y, layer, width, height, 1, format.format, format.type, offset);
    } else {
      GLES20.glTexSubImage2D(
          target, level, x, y, width, height, format.format, format.type, offset);
    }
    GLES20.glBindBuffer(GLES30.GL_PIXEL_UNPACK_BUFFER, 0);
    GLES20.glBindTexture(spec.kind().target, 0);
  }

  /** Fills the other levels from level 0, on the device. */
  public void generateMipmaps() {
    GLES20.glBindTexture(spec.kind().target, name());
    GLES20.glGenerateMipmap(spec.kind().target);
    GLES20.glBindTexture(spec.kind().target, 0);
  }

  @Override
  void delete(int glName) {
    GLES20.glDeleteTextures(glName);
  }

  int target() {
    return samples > 1 ? GLES31.GL_TEXTURE_2D_MULTISAMPLE : spec.kind().target;
  }

  int imageTarget(int layer) {
    return spec.kind() == Kind.CUBE
        ? GLES20.GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer
        : spec.kind().target;
  }

  boolean isLayered() {
    return spec.kind() == Kind.ARRAY || spec.kind() == Kind.TEXTURE_3D;
  }
}
