package dev.framewire.server.asset;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;

/**
 * A file on its way into the store, written by one thread at a time. If it is closed before {@link
 * #finish}, it leaves nothing behind.
 */
public final class IncomingFile implements AutoCloseable {
  /** Smaller files stay in memory, which is quicker than making a file. */
  private static final int IN_MEMORY = 32 << 10;

  /** A file that is in the store. */
  public record Stored(Digest digest, ByteBuffer bytes) {}

  private final AssetStore store;
  private final String tenant;
  private final @Nullable Digest expected;
  private final MessageDigest hash = Digest.newHash();
  private final ByteBuffer head;
  private @Nullable FileChannel spill;
  private long size;
  private boolean ended;

  IncomingFile(AssetStore store, String tenant, @Nullable Digest expected) {
    this.store = store;
    this.tenant = tenant;
    this.expected = expected;
    head =
        ByteBuffer.allocate(
            (int) Math.min(IN_MEMORY, expected == null ? IN_MEMORY : expected.size()));
  }

  /** The bytes so far. */
  public long size() {
    return size;
  }

  /** Adds the buffer's remaining bytes. */
  public void write(ByteBuffer bytes) {
    int count = bytes.remaining();
    if (expected != null && size + count > expected.size()) {
      throw Failure.invalid("data", size + count + " bytes", expected.size() + ", the file's size");
    }
    store.checkFits(size + count);
    store.reserve(count);
    size += count;
    hash.update(bytes.duplicate());
    try {
      if (spill == null && count <= head.remaining()) {
        head.put(bytes);
      } else {
        writeFully(spill == null ? openSpill() : spill, bytes);
      }
    } catch (IOException e) {
      throw cannotStore(e);
    }
  }

  /** Verifies the file and stores it. */
  public Stored finish() {
    var digest = new Digest(HexFormat.of().formatHex(hash.digest()), size);
    if (expected != null && !digest.equals(expected)) {
      throw Failure.expected(Reason.DIGEST_MISMATCH, "digest", digest, expected.toString());
    }
    ByteBuffer bytes = spill == null ? copyHead() : map(spill);
    ended = true;
    return new Stored(digest, store.commit(tenant, digest, bytes));
  }

  /** Gives the bytes to the caller alone, and leaves them out of the store. */
  public ByteBuffer finishUnlisted() {
    ByteBuffer bytes = spill == null ? copyHead() : map(spill);
    store.reclaimer().dropped(size);
    return bytes;
  }

  @Override
  public void close() {
    if (!ended) {
      ended = true;
      store.unreserve(size);
    }
    try {
      if (spill != null) {
        spill.close();
      }
    } catch (IOException e) {
      throw cannotStore(e);
    }
  }

  private FileChannel openSpill() throws IOException {
    Files.createDirectories(store.folder());
    String name = "framewire-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    // On Linux this option unlinks the file as soon as it is open.
    FileChannel channel =
        FileChannel.open(
            store.folder().resolve(name),
            Set.of(
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    spill = channel;
    writeFully(channel, head.flip());
    return channel;
  }

  private ByteBuffer copyHead() {
    long address = MemoryUtil.nmemAllocChecked(Math.max(1, size));
    ByteBuffer memory = MemoryUtil.memByteBuffer(address, (int) size);
    store.reclaimer().watch(memory, () -> MemoryUtil.nmemFree(address));
    return memory.put(head.flip()).flip().asReadOnlyBuffer();
  }

  private ByteBuffer map(FileChannel channel) {
    try {
      ByteBuffer memory = channel.map(FileChannel.MapMode.READ_ONLY, 0, size);
      store.reclaimer().watch(memory, () -> {});
      return memory;
    } catch (IOException e) {
      throw cannotStore(e);
    }
  }

  private static void writeFully(FileChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  private Failure cannotStore(IOException e) {
    // If the disk is full, the next upload finds room.
    store.clear();
    return new Failure(
        Reason.UNAVAILABLE, "the server cannot write to its folder for assets: " + e, e);
  }
}
