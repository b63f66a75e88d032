package dev.framewire.server.gl;

import dev.framewire.server.base.Region;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengles.GLES20;
import org.lwjgl.opengles.GLES30;
import org.lwjgl.system.JNI;

/**
 * Packs texels into buffers in the texture's own format, without waiting. It belongs to the context
 * that made it.
 *
 * <p>ES promises to read only RGBA, as bytes or floats. Where a driver offers no more, the reader
 * takes that, and a compute shader drops the extra components.
 */
public final class TextureReader implements AutoCloseable {
  private static final int FRAMEBUFFER_SRGB = 0x8DB9;
  private static final int SCRATCH_BYTES = 4 << 20;

  private final Gl gl;
  private final ImageTarget target;
  private final Predicate<TextureFormat> offered;
  private final Map<TextureFormat, Boolean> direct = new EnumMap<>(TextureFormat.class);
  private @Nullable ComputeShader repack;
  private @Nullable Buffer scratch;

  public TextureReader(Gl gl) {
    this(gl, format -> gl.features().api() == GlApi.GL || isPreferred(format));
  }

  /** {@code offered} tells whether the driver reads the bound image in its own format. */
  TextureReader(Gl gl, Predicate<TextureFormat> offered) {
    this.gl = gl;
    this.offered = offered;
    target = new ImageTarget(gl);
  }

  /**
   * Reads a rectangle of one layer, slice or face, and leaves the bytes between rows as they are.
   * The format is {@linkplain TextureFormat#isReadable readable}, and the buffer's length is a
   * multiple of 4.
   */
  public void read(Texture texture, int level, int layer, Region region, PixelRows rows) {
    TextureFormat format = texture.spec().format();
    if (format.isCompressed()) {
      readBlocks(texture, level, layer, region, rows);
      return;
    }
    target.on(
        texture,
        level,
        layer,
        () -> {
          if (isPromised(format) || direct.computeIfAbsent(format, offered::test)) {
            readPixels(format, region, rows);
          } else {
            readAndRepack(format, region, rows);
          }
        });
    if (gl.features().has(Quirk.COPY_OVERTAKES_READ)) {
      rows.buffer().copyTo(0, scratch(), 0, 1);
    }
  }

  @Override
  public void close() {
    Stream.of(target, repack, scratch).filter(Objects::nonNull).forEach(GlObject::close);
  }

  private static boolean isPromised(TextureFormat format) {
    return format.format == GLES20.GL_RGBA && format.type != GLES30.GL_HALF_FLOAT;
  }

  private static boolean isPreferred(TextureFormat format) {
    return GLES20.glGetInteger(GLES20.GL_IMPLEMENTATION_COLOR_READ_FORMAT) == format.format
        && GLES20.glGetInteger(GLES20.GL_IMPLEMENTATION_COLOR_READ_TYPE) == format.type;
  }

  private void readPixels(TextureFormat format, Region region, PixelRows rows) {
    // Desktop drivers disagree on whether a read decodes sRGB while this is enabled.
    boolean decodes = format.isSrgb() && gl.features().api() == GlApi.GL;
    if (decodes) {
      GLES20.glDisable(FRAMEBUFFER_SRGB);
    }
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, rows.buffer().unmappedName());
    GLES20.glPixelStorei(GLES20.GL_PACK_ALIGNMENT, rows.alignment());
    GLES20.glPixelStorei(GLES30.GL_PACK_ROW_LENGTH, rows.rowLength());
    GLES20.glReadPixels(
        region.x(),
        region.y(),
        region.width(),
        region.height(),
        format.format,
        format.type,
        rows.offset());
    GLES20.glPixelStorei(GLES30.GL_PACK_ROW_LENGTH, 0);
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, 0);
    if (decodes) {
      GLES20.glEnable(FRAMEBUFFER_SRGB);
    }
  }

  private Buffer scratch() {
    if (scratch == null) {
      scratch = Buffer.create(gl, Buffer.Usage.DEVICE, SCRATCH_BYTES);
    }
    return scratch;
  }

  private void readAndRepack(TextureFormat format, Region region, PixelRows rows) {
    if (repack == null) {
      repack = ComputeShader.load(gl, "repack.comp");
    }
    TextureFormat wide = format.isFloat() ? TextureFormat.RGBA32F : TextureFormat.RGBA8;
    int width = region.width();
    long stride = rows.stride(format, width);
    int rowBytes = (int) format.bytes(width, 1);
    long most = Math.min(SCRATCH_BYTES / wide.bytes(width, 1), ComputeShader.MAX_RANGE / stride);
    int step = (int) Math.max(1, Math.min(most, 65535));
    for (int y = 0; y < region.height(); y += step) {
      int count = Math.min(step, region.height() - y);
      var band = new Region(region.x(), region.y() + y, width, count);
      readPixels(wide, band, PixelRows.tight(scratch(), 0));
      repack.run(
          new ComputeShader.Range(scratch(), 0, wide.bytes(width, count)),
          new ComputeShader.Range(
              rows.buffer(), rows.offset() + y * stride, (count - 1) * stride + rowBytes),
          rowBytes / 4 + 2,
          count,
          width,
          (int) stride,
          format.blockBytes(),
          format.datumBytes());
    }
  }

  private void readBlocks(Texture texture, int level, int layer, Region region, PixelRows rows) {
    long size = texture.spec().format().bytes(region.width(), region.height());
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, rows.buffer().unmappedName());
    JNI.callPV(
        texture.name(),
        level,
        region.x(),
        region.y(),
        layer,
        region.width(),
        region.height(),
        1,
        Math.toIntExact(size),
        rows.offset(),
        gl.function("glGetCompressedTextureSubImage"));
    GLES20.glBindBuffer(GLES30.GL_PIXEL_PACK_BUFFER, 0);
  }
}
