package dev.framewire.server.codec.ffi;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.lwjgl.system.MemoryUtil;

/** Bytes outside the Java heap. They have one owner, who closes them, on any thread. */
public final class NativeBytes implements AutoCloseable {
  private long address;
  private long capacity;
  private int size;

  private NativeBytes() {}

  /** No bytes yet, and room for this many. The room is not zeroed. */
  public static NativeBytes withCapacity(long capacity) {
    var bytes = new NativeBytes();
    bytes.reserve(Math.max(1, capacity));
    return bytes;
  }

  /** Bytes of any content, which the caller overwrites. */
  public static NativeBytes allocate(long size) {
    NativeBytes bytes = withCapacity(size);
    bytes.advance(size);
    return bytes;
  }

  /** A new little-endian view of all the bytes, which must not be used after {@link #close}. */
  public ByteBuffer buffer() {
    return MemoryUtil.memByteBuffer(address(), size).order(ByteOrder.LITTLE_ENDIAN);
  }

  public int size() {
    return size;
  }

  public long address() {
    if (address == 0) {
      throw new IllegalStateException("the bytes are closed");
    }
    return address;
  }

  /** Makes room for more bytes, and returns where they go. Earlier addresses become invalid. */
  public long reserve(long more) {
    long needed = size + more;
    checkSize(needed);
    if (needed > capacity) {
      long grown = Math.max(needed, Math.min(capacity + capacity / 2, Integer.MAX_VALUE));
      address = MemoryUtil.nmemReallocChecked(address, grown);
      capacity = grown;
    }
    return address + size;
  }

  /** Refuses a size that no buffer can have. */
  public static void checkSize(long size) {
    if (size > Integer.MAX_VALUE) {
      throw new Failure(Reason.LIMIT_EXCEEDED, "the image needs a buffer of more than 2 GiB");
    }
  }

  /** Counts bytes that were written into reserved room. */
  public void advance(long count) {
    size += (int) count;
  }

  public void append(long source, long count) {
    MemoryUtil.memCopy(source, reserve(count), count);
    advance(count);
  }

  public void append(ByteBuffer bytes) {
    extend(bytes.remaining()).put(bytes.duplicate());
  }

  public void append(byte[] bytes) {
    extend(bytes.length).put(bytes);
  }

  /** Adds bytes, and returns a little-endian view through which the caller fills them. */
  public ByteBuffer extend(int count) {
    ByteBuffer view = MemoryUtil.memByteBuffer(reserve(count), count);
    advance(count);
    return view.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Runs a writer and returns these bytes, or closes them if it fails. */
  public NativeBytes filledBy(Consumer<NativeBytes> writer) {
    try {
      writer.accept(this);
      return this;
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    MemoryUtil.nmemFree(address);
    address = 0;
    capacity = 0;
    size = 0;
  }
}
