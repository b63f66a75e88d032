package dev.framewire.server.engine.stream;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Held;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A stream's resources by id, under its budget. The call's thread uses it. */
final class Inventory implements AutoCloseable {
  /** Each resource counts for this much at least, which bounds their number too. */
  private static final long LEAST_BYTES = 64 << 10;

  private record Entry(Owned resource, long bytes, Held<?> room) {}

  private final Workbench bench;
  private final Map<Long, Entry> entries = new HashMap<>();
  private long bytes;

  Inventory(Workbench bench) {
    this.bench = bench;
  }

  /** Makes a resource, if the stream and the device have room for its size. */
  <T extends Owned> T add(long id, long size, Supplier<T> maker) {
    long charged = Math.max(LEAST_BYTES, size);
    bench.limits().check(Limit.STREAM_BYTES, bytes + charged, "the stream's bytes");
    Held<?> room = bench.worker().device().reserve(charged);
    try {
      T resource = maker.get();
      entries.put(id, new Entry(resource, charged, room));
      bytes += charged;
      return resource;
    } catch (RuntimeException | Error e) {
      room.close();
      throw e;
    }
  }

  Owned.OwnedTexture texture(String field, long id) {
    return get(field, id, Owned.OwnedTexture.class, "texture");
  }

  Owned.OwnedBuffer buffer(String field, Command.BufferOffset place) {
    return get(field + ".buffer", place.buffer(), Owned.OwnedBuffer.class, "buffer");
  }

  <T extends Owned> T get(String field, long id, Class<T> type, String what) {
    Entry entry = entries.get(id);
    if (entry == null || !type.isInstance(entry.resource())) {
      throw Failure.expected(
          Reason.UNKNOWN_RESOURCE,
          field,
          Long.toUnsignedString(id),
          "a " + what + " that this stream has created and not deleted");
    }
    return type.cast(entry.resource());
  }

  /** Deletes a resource after the work that is queued. Nothing may use it from now on. */
  void delete(long id) {
    Entry entry = requireNonNull(entries.remove(id));
    bytes -= entry.bytes();
    bench.run(gl -> entry.resource().delete());
    entry.room().close();
  }

  @Override
  public void close() {
    List.copyOf(entries.keySet()).forEach(this::delete);
  }
}
