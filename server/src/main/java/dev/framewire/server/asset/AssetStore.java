package dev.framewire.server.asset;

import dev.framewire.internal.LocalFiles;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cache of files under a byte budget, separate for each tenant. Thread-safe.
 *
 * <p>A file is a read-only direct buffer. Whoever holds it, or a slice of it, may go on reading
 * after it has been evicted; the garbage collector frees it after that.
 */
public final class AssetStore {
  /** Each large file is a memory mapping, and a process may have only 65530 of those. */
  private static final int MAX_FILES = 20_000;

  private record Key(String tenant, Digest digest) {}

  private final Path folder;
  private final long budget;
  private final Map<Key, ByteBuffer> files = new LinkedHashMap<>(16, 0.75f, true);
  private final Reclaimer reclaimer;
  private long storedBytes;
  private long incomingBytes;

  /** Large files are unlinked files in the folder, so that none outlives the process. */
  public AssetStore(Path folder, long budget) {
    this.folder = folder;
    this.budget = budget;
    reclaimer = new Reclaimer(budget);
  }

  /** The stored file. An embedded server also finds its own command's {@link LocalFiles}. */
  public @Nullable ByteBuffer find(String tenant, Digest digest) {
    synchronized (this) {
      ByteBuffer stored = files.get(new Key(tenant, digest));
      if (stored != null) {
        return stored;
      }
    }
    ByteBuffer local = LocalFiles.map(digest.sha256(), digest.size());
    if (local == null) {
      return null;
    }
    checkFits(digest.size());
    reserve(digest.size());
    reclaimer.watch(local, () -> {});
    return commit(tenant, digest, local);
  }

  /** Starts a file that must turn out to have this digest. */
  public IncomingFile receive(String tenant, Digest digest) {
    checkFits(digest.size());
    return new IncomingFile(this, tenant, digest);
  }

  /** Starts a file whose digest is not known yet. */
  public IncomingFile receive(String tenant) {
    return new IncomingFile(this, tenant, null);
  }

  /** The bytes of the stored files and of those that are arriving. */
  public synchronized long bytes() {
    return storedBytes + incomingBytes;
  }

  /** Forgets every stored file. */
  public synchronized void clear() {
    files.values().forEach(file -> reclaimer.dropped(file.capacity()));
    files.clear();
    storedBytes = 0;
  }

  Path folder() {
    return folder;
  }

  Reclaimer reclaimer() {
    return reclaimer;
  }

  void checkFits(long size) {
    long max = Math.min(budget, Integer.MAX_VALUE);
    if (size > max) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "file size",
          size,
          "at most " + max + ", the server's --" + Limit.ASSET_BYTES.flag());
    }
  }

  /** Room is made as bytes arrive, so that a claimed size alone evicts nothing. */
  void reserve(long bytes) {
    reclaimer.collectIfDue();
    synchronized (this) {
      if (incomingBytes + bytes > budget || reclaimer.isOverdrawn()) {
        throw new Failure(Reason.OVERLOADED, "the asset store is full of other uploads");
      }
      incomingBytes += bytes;
      evict();
    }
  }

  synchronized void unreserve(long bytes) {
    incomingBytes -= bytes;
  }

  /** Turns reserved bytes into a stored file. */
  synchronized ByteBuffer commit(String tenant, Digest digest, ByteBuffer file) {
    incomingBytes -= digest.size();
    ByteBuffer earlier = files.putIfAbsent(new Key(tenant, digest), file);
    if (earlier != null) {
      reclaimer.dropped(digest.size());
      return earlier;
    }
    storedBytes += digest.size();
    evict();
    return file;
  }

  private void evict() {
    Iterator<ByteBuffer> oldest = files.values().iterator();
    while (oldest.hasNext() && (storedBytes + incomingBytes > budget || files.size() > MAX_FILES)) {
      int size = oldest.next().capacity();
      oldest.remove();
      storedBytes -= size;
      reclaimer.dropped(size);
    }
  }
}
