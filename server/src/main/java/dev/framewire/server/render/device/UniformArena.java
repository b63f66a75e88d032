package dev.framewire.server.render.device;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Pass;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The uniforms, instances and generated vertices of one drawing. They are gathered first, and then
 * go into one pooled buffer, so that no draw call has to wait for a write.
 */
public final class UniformArena {
  /** Where an array will be. */
  public final class Range {
    private final float[] values;
    private final long offset = size;

    private Range(float[] values) {
      this.values = values;
    }

    /** The buffer that holds it, after the upload. */
    public Buffer buffer() {
      return requireNonNull(buffer);
    }

    /** In bytes. */
    public long offset() {
      return offset;
    }

    /** Binds it to a uniform block, after the upload. */
    public void bind(Pass pass, int binding) {
      pass.uniforms(binding, requireNonNull(buffer), offset, 4 * values.length);
    }
  }

  private final int alignment;
  private final List<Range> ranges = new ArrayList<>();
  private final IdentityHashMap<float[], Range> byArray = new IdentityHashMap<>();
  private long size;
  private @Nullable Buffer buffer;

  public UniformArena(Features features) {
    alignment = Math.max(16, features.uniformAlignment());
  }

  /** Adds an array, unless it is here already. Nobody may change it after this. */
  public Range put(float[] values) {
    Range range = byArray.get(values);
    if (range == null) {
      range = new Range(values);
      ranges.add(range);
      byArray.put(values, range);
      size += (4L * values.length + alignment - 1) / alignment * alignment;
    }
    return range;
  }

  /** Adds a new array at an offset that any device takes for a storage block. */
  public Range putStorage(float[] values) {
    size = (size + 255) / 256 * 256;
    return put(values);
  }

  /** An array that was added, after the upload. */
  public VertexAttribute attribute(float[] values, int components) {
    return new VertexAttribute(
        requireNonNull(buffer), requireNonNull(byArray.get(values)).offset, 4 * components);
  }

  public long size() {
    return size;
  }

  /** Writes everything, in pieces of the size of {@code staging}, which is direct. */
  public void upload(Buffer destination, ByteBuffer staging) {
    buffer = destination;
    FloatBuffer floats = staging.clear().asFloatBuffer();
    int next = 0;
    for (long start = 0; start < size; start += staging.capacity()) {
      long end = Math.min(size, start + staging.capacity());
      for (; next < ranges.size() && ranges.get(next).offset < end; next++) {
        Range range = ranges.get(next);
        int from = (int) Math.max(0, (start - range.offset) / 4);
        int to = (int) Math.min(range.values.length, (end - range.offset) / 4);
        floats.put((int) ((range.offset - start) / 4 + from), range.values, from, to - from);
        if (to < range.values.length) {
          break;
        }
      }
      destination.write(start, staging.slice(0, (int) (end - start)));
    }
  }
}
