package dev.framewire.server.transfer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.TenantLane;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Gl;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A pooled pack or unpack buffer that can prove that the device has finished with it. A fence alone
 * cannot: Mesa 22's zink signals some early, and a failed command signals its fence too.
 *
 * <p>Each use has a random token. The CPU writes it after the data, and the device copies it to the
 * next word as its last command: the receipt. A pack buffer's data is also stamped with the token
 * at intervals, and the read must overwrite every stamp. Only the lease's owner uses the buffer.
 */
final class PixelBuffer {
  /** A prime number of words, so that stamps fall in every column of tiles, whatever the width. */
  private static final int STAMP_INTERVAL = 509 * Long.BYTES;

  private static final byte[] ZEROS = new byte[64 << 10];

  private final Buffer buffer;
  private final int capacity;

  /** Whose bytes it holds. Null if that is not known, as for new memory. */
  private @Nullable String tenant;

  private long token;
  private int stampedBytes;

  PixelBuffer(Gl gl, Buffer.Usage usage, int capacity) {
    this.capacity = capacity;
    buffer = Buffer.create(gl, usage, capacity + 2L * Long.BYTES);
  }

  Buffer buffer() {
    return buffer;
  }

  int capacity() {
    return capacity;
  }

  boolean belongsTo(Object lane) {
    return lane instanceof TenantLane known && known.tenant().equals(tenant);
  }

  /** Zeroes the mapped buffer, unless it was last used for the lane's own tenant. */
  void handTo(Object lane, ByteBuffer memory) {
    if (!belongsTo(lane)) {
      for (int at = 0; at < capacity; at += Math.min(ZEROS.length, capacity - at)) {
        memory.put(at, ZEROS, 0, Math.min(ZEROS.length, capacity - at));
      }
      tenant = lane instanceof TenantLane known ? known.tenant() : null;
    }
  }

  ByteBuffer mapForWriting() {
    return buffer.mapForWriting((int) buffer.bytes());
  }

  /** Writes a new token, stamps the first bytes with it, and hands the buffer to the device. */
  void stamp(int bytes) {
    ByteBuffer memory = mapForWriting();
    token = ThreadLocalRandom.current().nextLong();
    stampedBytes = bytes;
    memory.putLong(capacity, token).putLong(capacity + Long.BYTES, ~token);
    for (int i = 0; i < stamps(); i++) {
      memory.putLong(stampOffset(i), token);
    }
    buffer.unmap();
  }

  /** Follows the commands that use the buffer. */
  void requestReceipt() {
    buffer.copyTo(capacity, buffer, capacity + Long.BYTES, Long.BYTES);
  }

  /**
   * Maps the buffer after its fence, and makes sure that its commands have run. If they have not,
   * the device loses persistent mapping, since GL must wait for them before an ordinary mapping.
   *
   * @throws Failure if they never run
   */
  ByteBuffer confirm(Gl gl) {
    if (!gl.mapsPersistently()) {
      buffer.stopPersisting();
    }
    ByteBuffer memory = buffer.map((int) buffer.bytes());
    if (isComplete(memory)) {
      return memory;
    }
    gl.distrustFences();
    buffer.stopPersisting();
    buffer.unmap();
    gl.finish();
    memory = buffer.map((int) buffer.bytes());
    if (!isComplete(memory)) {
      throw new Failure(Reason.UNAVAILABLE, "the device did not carry out a pixel transfer");
    }
    return memory;
  }

  /**
   * As {@link #confirm}, for commands that read the buffer. They leave no trace in it, and a driver
   * may let the receipt overtake them. So GL is also made to wait, which is instant if they are
   * done.
   */
  void confirmRead(Gl gl) {
    confirm(gl);
    buffer.awaitCommands();
  }

  private boolean isComplete(ByteBuffer memory) {
    boolean complete = memory.getLong(capacity + Long.BYTES) == token;
    for (int i = 0; complete && i < stamps(); i++) {
      complete = memory.getLong(stampOffset(i)) != token;
    }
    return complete;
  }

  /** A stamp shorter than the token could match real data, so a tiny read has only the receipt. */
  private int stamps() {
    return stampedBytes < Long.BYTES ? 0 : stampedBytes / STAMP_INTERVAL + 2;
  }

  private int stampOffset(int index) {
    return (int) Math.min((long) index * STAMP_INTERVAL, (stampedBytes & -Long.BYTES) - Long.BYTES);
  }
}
