package dev.framewire.server.gl;

import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;

/** How a texture stores its texels, and the layout in which they are written and read. */
public enum TextureFormat {
  R8(GLES30.GL_R8, GLES30.GL_RED, GLES20.GL_UNSIGNED_BYTE, 1),
  RG8(GLES30.GL_RG8, GLES30.GL_RG, GLES20.GL_UNSIGNED_BYTE, 2),
  RGB8(GLES30.GL_RGB8, GLES20.GL_RGB, GLES20.GL_UNSIGNED_BYTE, 3),
  RGBA8(GLES30.GL_RGBA8, GLES20.GL_RGBA, GLES20.GL_UNSIGNED_BYTE, 4),
  /** Stored as it comes and swizzled when it is sampled, since core ES has no BGRA transfers. */
  BGRA8(GLES30.GL_RGBA8, GLES20.GL_RGBA, GLES20.GL_UNSIGNED_BYTE, 4),
  SRGB8_ALPHA8(GLES30.GL_SRGB8_ALPHA8, GLES20.GL_RGBA, GLES20.GL_UNSIGNED_BYTE, 4),
  RGB10_A2(GLES30.GL_RGB10_A2, GLES20.GL_RGBA, GLES30.GL_UNSIGNED_INT_2_10_10_10_REV, 4),
  R11F_G11F_B10F(
      GLES30.GL_R11F_G11F_B10F, GLES20.GL_RGB, GLES30.GL_UNSIGNED_INT_10F_11F_11F_REV, 4),
  RGB9_E5(GLES30.GL_RGB9_E5, GLES20.GL_RGB, GLES30.GL_UNSIGNED_INT_5_9_9_9_REV, 4),
  R16F(GLES30.GL_R16F, GLES30.GL_RED, GLES30.GL_HALF_FLOAT, 2),
  RG16F(GLES30.GL_RG16F, GLES30.GL_RG, GLES30.GL_HALF_FLOAT, 4),
  RGBA16F(GLES30.GL_RGBA16F, GLES20.GL_RGBA, GLES30.GL_HALF_FLOAT, 8),
  R32F(GLES30.GL_R32F, GLES30.GL_RED, GLES20.GL_FLOAT, 4),
  RG32F(GLES30.GL_RG32F, GLES30.GL_RG, GLES20.GL_FLOAT, 8),
  RGBA32F(GLES30.GL_RGBA32F, GLES20.GL_RGBA, GLES20.GL_FLOAT, 16),
  RGBA32UI(GLES30.GL_RGBA32UI, GLES30.GL_RGBA_INTEGER, GLES20.GL_UNSIGNED_INT, 16),
  DEPTH16(GLES20.GL_DEPTH_COMPONENT16, GLES20.GL_DEPTH_COMPONENT, GLES20.GL_UNSIGNED_SHORT, 2),
  DEPTH24(GLES30.GL_DEPTH_COMPONENT24, GLES20.GL_DEPTH_COMPONENT, GLES20.GL_UNSIGNED_INT, 4),
  DEPTH32F(GLES30.GL_DEPTH_COMPONENT32F, GLES20.GL_DEPTH_COMPONENT, GLES20.GL_FLOAT, 4),

  BC1(Family.S3TC, 0x83F1, 4, 4, 8),
  BC1_SRGB(Family.S3TC, 0x8C4D, 4, 4, 8),
  BC2(Family.S3TC, 0x83F2, 4, 4, 16),
  BC2_SRGB(Family.S3TC, 0x8C4E, 4, 4, 16),
  BC3(Family.S3TC, 0x83F3, 4, 4, 16),
  BC3_SRGB(Family.S3TC, 0x8C4F, 4, 4, 16),
  BC4(Family.RGTC, 0x8DBB, 4, 4, 8),
  BC4_SIGNED(Family.RGTC, 0x8DBC, 4, 4, 8),
  BC5(Family.RGTC, 0x8DBD, 4, 4, 16),
  BC5_SIGNED(Family.RGTC, 0x8DBE, 4, 4, 16),
  BC6H(Family.BPTC, 0x8E8F, 4, 4, 16),
  BC6H_SIGNED(Family.BPTC, 0x8E8E, 4, 4, 16),
  BC7(Family.BPTC, 0x8E8C, 4, 4, 16),
  BC7_SRGB(Family.BPTC, 0x8E8D, 4, 4, 16),

  EAC_R11(Family.ETC2, 0x9270, 4, 4, 8),
  EAC_R11_SIGNED(Family.ETC2, 0x9271, 4, 4, 8),
  EAC_RG11(Family.ETC2, 0x9272, 4, 4, 16),
  EAC_RG11_SIGNED(Family.ETC2, 0x9273, 4, 4, 16),
  ETC2_RGB8(Family.ETC2, 0x9274, 4, 4, 8),
  ETC2_SRGB8(Family.ETC2, 0x9275, 4, 4, 8),
  ETC2_RGB8_ALPHA1(Family.ETC2, 0x9276, 4, 4, 8),
  ETC2_SRGB8_ALPHA1(Family.ETC2, 0x9277, 4, 4, 8),
  ETC2_RGBA8(Family.ETC2, 0x9278, 4, 4, 16),
  ETC2_SRGB8_ALPHA8(Family.ETC2, 0x9279, 4, 4, 16),

  ASTC_4X4(Family.ASTC, 0x93B0, 4, 4, 16),
  ASTC_4X4_SRGB(Family.ASTC, 0x93D0, 4, 4, 16),
  ASTC_5X4(Family.ASTC, 0x93B1, 5, 4, 16),
  ASTC_5X4_SRGB(Family.ASTC, 0x93D1, 5, 4, 16),
  ASTC_5X5(Family.ASTC, 0x93B2, 5, 5, 16),
  ASTC_5X5_SRGB(Family.ASTC, 0x93D2, 5, 5, 16),
  ASTC_6X5(Family.ASTC, 0x93B3, 6, 5, 16),
  ASTC_6X5_SRGB(Family.ASTC, 0x93D3, 6, 5, 16),
  ASTC_6X6(Family.ASTC, 0x93B4, 6, 6, 16),
  ASTC_6X6_SRGB(Family.ASTC, 0x93D4, 6, 6, 16),
  ASTC_8X5(Family.ASTC, 0x93B5, 8, 5, 16),
  ASTC_8X5_SRGB(Family.ASTC, 0x93D5, 8, 5, 16),
  ASTC_8X6(Family.ASTC, 0x93B6, 8, 6, 16),
  ASTC_8X6_SRGB(Family.ASTC, 0x93D6, 8, 6, 16),
  ASTC_8X8(Family.ASTC, 0x93B7, 8, 8, 16),
  ASTC_8X8_SRGB(Family.ASTC, 0x93D7, 8, 8, 16),
  ASTC_10X5(Family.ASTC, 0x93B8, 10, 5, 16),
  ASTC_10X5_SRGB(Family.ASTC, 0x93D8, 10, 5, 16),
  ASTC_10X6(Family.ASTC, 0x93B9, 10, 6, 16),
  ASTC_10X6_SRGB(Family.ASTC, 0x93D9, 10, 6, 16),
  ASTC_10X8(Family.ASTC, 0x93BA, 10, 8, 16),
  ASTC_10X8_SRGB(Family.ASTC, 0x93DA, 10, 8, 16),
  ASTC_10X10(Family.ASTC, 0x93BB, 10, 10, 16),
  ASTC_10X10_SRGB(Family.ASTC, 0x93DB, 10, 10, 16),
  ASTC_12X10(Family.ASTC, 0x93BC, 12, 10, 16),
  ASTC_12X10_SRGB(Family.ASTC, 0x93DC, 12, 10, 16),
  ASTC_12X12(Family.ASTC, 0x93BD, 12, 12, 16),
  ASTC_12X12_SRGB(Family.ASTC, 0x93DD, 12, 12, 16);

  /** Formats that one extension brings. */
  private enum Family {
    UNCOMPRESSED,
    S3TC,
    RGTC,
    BPTC,
    ETC2,
    ASTC
  }

  final int internalFormat;
  final int format;
  final int type;
  private final Family family;
  private final int blockWidth;
  private final int blockHeight;
  private final int blockBytes;

  TextureFormat(int internalFormat, int format, int type, int texelBytes) {
    this.internalFormat = internalFormat;
    this.format = format;
    this.type = type;
    family = Family.UNCOMPRESSED;
    blockWidth = 1;
    blockHeight = 1;
    blockBytes = texelBytes;
  }

  TextureFormat(Family family, int internalFormat, int width, int height, int blockBytes) {
    this.internalFormat = internalFormat;
    format = 0;
    type = 0;
    this.family = family;
    blockWidth = width;
    blockHeight = height;
    this.blockBytes = blockBytes;
  }

  public boolean isCompressed() {
    return family != Family.UNCOMPRESSED;
  }

  /** True if sampling decodes the colours from sRGB. */
  public boolean isSrgb() {
    return name().contains("SRGB");
  }

  /** True if the texels are half or full floats, or blocks of them. */
  public boolean isFloat() {
    return switch (this) {
      case R11F_G11F_B10F, RGB9_E5, BC6H, BC6H_SIGNED -> true;
      default -> type == GLES30.GL_HALF_FLOAT || type == GLES20.GL_FLOAT;
    };
  }

  /** In texels. A texel of an uncompressed format counts as a block. */
  public int blockWidth() {
    return blockWidth;
  }

  public int blockHeight() {
    return blockHeight;
  }

  public int blockBytes() {
    return blockBytes;
  }

  /** What an offset into a pixel buffer must be a multiple of. */
  public int datumBytes() {
    return switch (type) {
      case 0, GLES20.GL_UNSIGNED_BYTE -> 1;
      case GLES30.GL_HALF_FLOAT, GLES20.GL_UNSIGNED_SHORT -> 2;
      default -> 4;
    };
  }

  /** The rows of blocks in an image. */
  public int rows(int height) {
    return (int) ((height - 1L + blockHeight) / blockHeight);
  }

  /** The length of a tightly packed image. */
  public long bytes(int width, int height) {
    return (width - 1L + blockWidth) / blockWidth * rows(height) * blockBytes;
  }

  /** True if the device takes textures of this format. */
  public boolean isSupported(Features features) {
    boolean desktop = features.api() == GlApi.GL;
    return features.isSafe(this)
        && switch (family) {
          case UNCOMPRESSED, ETC2 -> true;
          case S3TC ->
              features.has("GL_EXT_texture_compression_s3tc")
                  && (!isSrgb()
                      || features.has(
                          "GL_EXT_texture_sRGB", "GL_EXT_texture_compression_s3tc_srgb"));
          case RGTC -> desktop || features.has("GL_EXT_texture_compression_rgtc");
          case BPTC ->
              features.has("GL_ARB_texture_compression_bptc", "GL_EXT_texture_compression_bptc");
          case ASTC -> features.has("GL_KHR_texture_compression_astc_ldr");
        };
  }

  /** True if a sampler may interpolate the texels. Otherwise that makes the texture black. */
  public boolean isFilterable(Features features) {
    return type != GLES20.GL_FLOAT
        || features.api() == GlApi.GL
        || features.has("GL_OES_texture_float_linear");
  }

  /** True if the texels can be a framebuffer's colours. */
  public boolean isRenderable(Features features) {
    return !isCompressed()
        && this != RGB9_E5
        && format != GLES20.GL_DEPTH_COMPONENT
        && (!isFloat()
            || features.api() == GlApi.GL
            || features.version() >= 32
            || features.has("GL_EXT_color_buffer_float"));
  }

  /** True if a {@link TextureReader} can read the texels or blocks. */
  public boolean isReadable(Features features) {
    return isCompressed() ? features.has("GL_ARB_get_texture_sub_image") : isRenderable(features);
  }
}
