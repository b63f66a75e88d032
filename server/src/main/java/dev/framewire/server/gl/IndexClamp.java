package dev.framewire.server.gl;

/**
 * Copies 32-bit indices on the device and keeps them within their vertices. GL does not check an
 * index, so a wild one could show memory that is not the client's. Used on one thread.
 */
public final class IndexClamp implements AutoCloseable {
  /** At 64 invocations a work group, this stays under GL's guaranteed 65535 groups. */
  private static final int PER_DISPATCH = 1 << 21;

  private final ComputeShader kernel;

  public IndexClamp(Gl gl) {
    kernel = ComputeShader.load(gl, "clamp-indices.comp");
  }

  /** Fills the start of {@code destination}. Both buffers' lengths are multiples of 4. */
  public void copy(Buffer source, long offset, Buffer destination, int count, int vertexCount) {
    for (long first = 0; first < count; first += PER_DISPATCH) {
      int some = (int) Math.min(PER_DISPATCH, count - first);
      kernel.run(
          new ComputeShader.Range(source, offset + 4 * first, 4L * some),
          new ComputeShader.Range(destination, 4 * first, 4L * some),
          some,
          1,
          some,
          vertexCount - 1);
    }
  }

  @Override
  public void close() {
    kernel.close();
  }
}
