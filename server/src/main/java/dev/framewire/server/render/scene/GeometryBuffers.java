package dev.framewire.server.render.scene;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.gl.Buffer;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.transfer.Upload;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * Where a model's vertex and index arrays lie in a few large buffers. It is filled while the model
 * is prepared, and only read after that.
 */
public final class GeometryBuffers {
  /** Keeps each buffer small enough for any driver, unless one array is larger. */
  private static final int PAGE_WORDS = 32 << 20;

  /** Positions are stored from their centre if that is this many of their radii from the origin. */
  private static final double FAR_AWAY = 16;

  private static final Vector3dc ZERO = new Vector3d();

  /** An array of floats or ints, at a word of a page. */
  private record Entry(Page page, int start, Object array, Vector3dc origin) {}

  private final Model owner;
  private final List<Page> pages = new ArrayList<>();
  private final IdentityHashMap<Object, Entry> positions = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Entry> others = new IdentityHashMap<>();

  GeometryBuffers(Model owner) {
    this.owner = owner;
  }

  void add(Primitive primitive, VertexBounds bounds) {
    var centre =
        new Vector3d((float) bounds.centre(0), (float) bounds.centre(1), (float) bounds.centre(2));
    // A deformation starts from the positions as the file has them.
    boolean deforms = primitive.influences() != null || !primitive.targets().isEmpty();
    Vector3dc origin = !deforms && centre.length() > FAR_AWAY * bounds.radius() ? centre : ZERO;
    positions.computeIfAbsent(primitive.positions(), array -> place(array, origin));
    Stream.concat(
            Stream.of(
                primitive.normals(), primitive.tangents(), primitive.colors(), primitive.indices()),
            primitive.texCoords().stream())
        .filter(Objects::nonNull)
        .forEach(other -> others.computeIfAbsent(other, array -> place(array, ZERO)));
  }

  public List<? extends Resource<?>> pages() {
    return pages;
  }

  Model owner() {
    return owner;
  }

  long bytes() {
    return pages.stream().mapToLong(Page::estimatedBytes).sum();
  }

  Vector3dc origin(float[] array) {
    return requireNonNull(positions.get(array)).origin();
  }

  VertexAttribute positions(Resources resources, float[] array) {
    return attribute(resources, requireNonNull(positions.get(array)), 3);
  }

  /** Any array but positions. Null gives null. */
  @Nullable VertexAttribute find(Resources resources, @Nullable Object array, int components) {
    Entry entry = others.get(array);
    return entry == null ? null : attribute(resources, entry, components);
  }

  private static VertexAttribute attribute(Resources resources, Entry entry, int components) {
    return new VertexAttribute(resources.get(entry.page()), 4L * entry.start(), 4 * components);
  }

  private Entry place(Object array, Vector3dc origin) {
    int words = Array.getLength(array);
    if (pages.isEmpty() || words > PAGE_WORDS - pages.get(pages.size() - 1).words) {
      pages.add(new Page());
    }
    Page page = pages.get(pages.size() - 1);
    var entry = new Entry(page, page.words, array, origin);
    page.entries.add(entry);
    page.words += words;
    return entry;
  }

  private final class Page implements Resource<Buffer> {
    private final List<Entry> entries = new ArrayList<>();
    private int words;

    @Override
    public Object owner() {
      return owner;
    }

    @Override
    public long estimatedBytes() {
      return 4L * words;
    }

    @Override
    public Buffer load(Upload upload) {
      return upload.buffer(words, 4, this::fill);
    }

    private void fill(int first, int count, ByteBuffer destination) {
      FloatBuffer floats = destination.order(ByteOrder.nativeOrder()).asFloatBuffer();
      IntBuffer ints = destination.asIntBuffer();
      for (Entry entry : entries) {
        int from = Math.max(0, first - entry.start());
        int to = Math.min(Array.getLength(entry.array()), first + count - entry.start());
        int at = entry.start() + from - first;
        if (from >= to) {
          continue;
        }
        if (entry.array() instanceof int[] indices) {
          ints.put(at, indices, from, to - from);
        } else if (entry.origin().equals(ZERO)) {
          floats.put(at, (float[]) entry.array(), from, to - from);
        } else {
          float[] points = (float[]) entry.array();
          for (int i = from; i < to; i++) {
            floats.put(at + i - from, (float) (points[i] - entry.origin().get(i % 3)));
          }
        }
      }
    }
  }
}
