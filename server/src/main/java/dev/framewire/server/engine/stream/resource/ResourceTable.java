package dev.framewire.server.engine.stream.resource;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.state.StreamResource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A stream's resources by id, under its budget. The call's thread uses it. */
public final class ResourceTable implements AutoCloseable {
  /** Each resource counts for this much at least, which bounds their number too. */
  private static final long MIN_BYTES = 64 << 10;

  private record Entry(StreamResource resource, long bytes, Pinned<?> room) {}

  private final StreamGlQueue glQueue;
  private final Map<Long, Entry> entries = new HashMap<>();
  private long bytes;

  public ResourceTable(StreamGlQueue glQueue) {
    this.glQueue = glQueue;
  }

  /** Makes a resource, if the stream and the device have room for its size. */
  <T extends StreamResource> T add(long id, long size, Supplier<T> maker) {
    long charged = Math.max(MIN_BYTES, size);
    glQueue.limits().check(Limit.STREAM_BYTES, bytes + charged, "the stream's bytes");
    Pinned<?> room = glQueue.worker().device().reserve(charged);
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

  StreamResource.OwnedTexture texture(String field, long id) {
    return get(field, id, StreamResource.OwnedTexture.class, "texture");
  }

  StreamResource.OwnedBuffer buffer(String field, Command.BufferOffset place) {
    return get(field + ".buffer", place.buffer(), StreamResource.OwnedBuffer.class, "buffer");
  }

  <T extends StreamResource> T get(String field, long id, Class<T> type, String what) {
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
    glQueue.run(gl -> entry.resource().delete());
    entry.room().close();
  }

  @Override
  public void close() {
    List.copyOf(entries.keySet()).forEach(this::delete);
  }
}
