package dev.framewire.server.gl;

import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.opengles.GLES32;

/** How a texture stores its texels, and the layout in which they are written. */
public enum TextureFormat {
  R8(GLES30.GL_R8, GLES30.GL_RED, GLES20.GL_UNSIGNED_BYTE, 1),
  RG8(GLES30.GL_RG8, GLES30.GL_RG, GLES20.GL_UNSIGNED_BYTE, 2),
  RGB8(GLES30.GL_RGB8, GLES20.GL_RGB, GLES20.GL_UNSIGNED_BYTE, 3),
  RGBA8(GLES30.GL_RGBA8, GLES20.GL_RGBA, GLES20.GL_UNSIGNED_BYTE, 4),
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
  DEPTH16(GLES20.GL_DEPTH_COMPONENT16, GLES20.GL_DEPTH_COMPONENT, GLES20.GL_UNSIGNED_SHORT, 2),
  DEPTH24(GLES30.GL_DEPTH_COMPONENT24, GLES20.GL_DEPTH_COMPONENT, GLES20.GL_UNSIGNED_INT, 4),
  DEPTH32F(GLES30.GL_DEPTH_COMPONENT32F, GLES20.GL_DEPTH_COMPONENT, GLES20.GL_FLOAT, 4),
  BC7(0x8E8C, 4, 16),
  BC7_SRGB(0x8E8D, 4, 16),
  ETC2_RGBA8(GLES30.GL_COMPRESSED_RGBA8_ETC2_EAC, 4, 16),
  ETC2_SRGB8_ALPHA8(GLES30.GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, 4, 16),
  ASTC_4X4(GLES32.GL_COMPRESSED_RGBA_ASTC_4x4, 4, 16),
  ASTC_4X4_SRGB(GLES32.GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4, 4, 16);

  final int internalFormat;
  final int format;
  final int type;
  private final int blockSide;
  private final int blockBytes;

  TextureFormat(int internalFormat, int format, int type, int texelBytes) {
    this.internalFormat = internalFormat;
    this.format = format;
    this.type = type;
    blockSide = 1;
    blockBytes = texelBytes;
  }

  TextureFormat(int internalFormat, int blockSide, int blockBytes) {
    this.internalFormat = internalFormat;
    format = 0;
    type = 0;
    this.blockSide = blockSide;
    this.blockBytes = blockBytes;
  }

  public boolean isCompressed() {
    return blockSide > 1;
  }

  /** The length of a tightly packed image. */
  public long bytes(int width, int height) {
    return (long) ((width + blockSide - 1) / blockSide)
        * ((height + blockSide - 1) / blockSide)
        * blockBytes;
  }

  /** True if the device takes textures of this format. */
  public boolean isSupported(Features features) {
    return switch (this) {
      case BC7, BC7_SRGB ->
          features.has("GL_ARB_texture_compression_bptc", "GL_EXT_texture_compression_bptc");
      case ASTC_4X4, ASTC_4X4_SRGB -> features.has("GL_KHR_texture_compression_astc_ldr");
      default -> true;
    };
  }
}
