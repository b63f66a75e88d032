package dev.framewire.client;

/**
 * How a texture stores its texels. They are written and read in the same form, little-endian. A
 * shader sees the sRGB formats as linear light. {@link Capabilities#textureFormats} names those
 * that a server has.
 */
public enum TextureFormat {
  R8(1, 1, 1),
  RG8(1, 1, 2),
  RGB8(1, 1, 3),
  RGBA8(1, 1, 4),
  BGRA8(1, 1, 4),
  SRGB8_ALPHA8(1, 1, 4),
  R16F(1, 1, 2),
  RG16F(1, 1, 4),
  RGBA16F(1, 1, 8),
  R32F(1, 1, 4),
  RG32F(1, 1, 8),
  RGBA32F(1, 1, 16),
  BC1(4, 4, 8),
  BC1_SRGB(4, 4, 8),
  BC2(4, 4, 16),
  BC2_SRGB(4, 4, 16),
  BC3(4, 4, 16),
  BC3_SRGB(4, 4, 16),
  BC4(4, 4, 8),
  BC4_SIGNED(4, 4, 8),
  BC5(4, 4, 16),
  BC5_SIGNED(4, 4, 16),
  BC6H(4, 4, 16),
  BC6H_SIGNED(4, 4, 16),
  BC7(4, 4, 16),
  BC7_SRGB(4, 4, 16),
  ETC2_RGB8(4, 4, 8),
  ETC2_SRGB8(4, 4, 8),
  ETC2_RGB8_ALPHA1(4, 4, 8),
  ETC2_SRGB8_ALPHA1(4, 4, 8),
  EAC_R11(4, 4, 8),
  EAC_R11_SIGNED(4, 4, 8),
  ETC2_RGBA8(4, 4, 16),
  ETC2_SRGB8_ALPHA8(4, 4, 16),
  EAC_RG11(4, 4, 16),
  EAC_RG11_SIGNED(4, 4, 16),
  ASTC_4X4(4, 4, 16),
  ASTC_4X4_SRGB(4, 4, 16),
  ASTC_5X4(5, 4, 16),
  ASTC_5X4_SRGB(5, 4, 16),
  ASTC_5X5(5, 5, 16),
  ASTC_5X5_SRGB(5, 5, 16),
  ASTC_6X5(6, 5, 16),
  ASTC_6X5_SRGB(6, 5, 16),
  ASTC_6X6(6, 6, 16),
  ASTC_6X6_SRGB(6, 6, 16),
  ASTC_8X5(8, 5, 16),
  ASTC_8X5_SRGB(8, 5, 16),
  ASTC_8X6(8, 6, 16),
  ASTC_8X6_SRGB(8, 6, 16),
  ASTC_8X8(8, 8, 16),
  ASTC_8X8_SRGB(8, 8, 16),
  ASTC_10X5(10, 5, 16),
  ASTC_10X5_SRGB(10, 5, 16),
  ASTC_10X6(10, 6, 16),
  ASTC_10X6_SRGB(10, 6, 16),
  ASTC_10X8(10, 8, 16),
  ASTC_10X8_SRGB(10, 8, 16),
  ASTC_10X10(10, 10, 16),
  ASTC_10X10_SRGB(10, 10, 16),
  ASTC_12X10(12, 10, 16),
  ASTC_12X10_SRGB(12, 10, 16),
  ASTC_12X12(12, 12, 16),
  ASTC_12X12_SRGB(12, 12, 16);

  private final int blockWidth;
  private final int blockHeight;
  private final int blockBytes;

  TextureFormat(int blockWidth, int blockHeight, int blockBytes) {
    this.blockWidth = blockWidth;
    this.blockHeight = blockHeight;
    this.blockBytes = blockBytes;
  }

  /** The texels across a compressed block, or 1. */
  public int blockWidth() {
    return blockWidth;
  }

  /** The texels down a compressed block, or 1. */
  public int blockHeight() {
    return blockHeight;
  }

  /** The length of a tightly packed image. */
  public long bytes(int width, int height) {
    return (width - 1L + blockWidth)
        / blockWidth
        * ((height - 1L + blockHeight) / blockHeight)
        * blockBytes;
  }
}
