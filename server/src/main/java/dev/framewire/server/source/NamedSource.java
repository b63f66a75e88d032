package dev.framewire.server.source;

import dev.framewire.server.asset.AssetStore;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.asset.IncomingFile;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.base.Threads;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One source: copies its files into the asset store, and remembers their versions. It has threads
 * of its own, so a store that hangs delays only the calls that need it. Thread-safe.
 */
final class NamedSource implements AutoCloseable {
  /** In the asset store. No token's tenant has this form, so no client can ask by digest. */
  private static final String TENANT = "source";

  private static final Logger LOG = LoggerFactory.getLogger(NamedSource.class);
  private static final int THREADS = 32;
  private static final int MAX_KNOWN = 50_000;
  private static final int READ_BYTES = 256 << 10;

  /** A transfer that only trickles counts as a timeout. */
  private static final long MIN_BYTES_PER_SECOND = 64 << 10;

  /**
   * A file as it is now.
   *
   * @param bytes null if it has not changed, but the asset store has dropped it
   */
  record Fetched(SourcePath realPath, Digest digest, @Nullable ByteBuffer bytes) {}

  private record KnownVersion(String version, Digest digest) {}

  private record Fetch(String path, boolean needsBytes) {}

  private final String name;
  private final FileStore store;
  private final AssetStore assets;
  private final Limits limits;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          1,
          TimeUnit.MINUTES,
          new LinkedBlockingQueue<>(),
          Threads.named("source"));
  private final Map<String, KnownVersion> known = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Fetch, CompletableFuture<Optional<Fetched>>> running =
      new ConcurrentHashMap<>();

  NamedSource(String name, FileStore store, AssetStore assets, Limits limits) {
    this.name = name;
    this.store = store;
    this.assets = assets;
    this.limits = limits;
    threads.allowCoreThreadTimeOut(true);
  }

  /**
   * Asks the store whether the file has changed, and reads it if so. Concurrent calls share that.
   */
  CompletableFuture<Optional<Fetched>> fetch(String path, boolean needsBytes) {
    return running.computeIfAbsent(
        new Fetch(path, needsBytes),
        fetch -> submit(path, () -> Optional.ofNullable(read(fetch)), () -> running.remove(fetch)));
  }

  /** As {@link FileStore#list}. */
  CompletableFuture<Optional<List<String>>> list(String folder) {
    return submit(folder, () -> Optional.ofNullable(store.list(folder)), () -> {});
  }

  @Override
  public void close() {
    threads.shutdownNow();
    store.close();
  }

  private <T> CompletableFuture<T> submit(String path, Supplier<T> task, Runnable ended) {
    long start = System.nanoTime();
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            // Otherwise the queue behind a dead store would take ever longer to fail.
            if (secondsSince(start) / 3 > limits.get(Limit.SOURCE_SECONDS)) {
              throw new Failure(Reason.DEADLINE_EXCEEDED, "the store is behind with other files");
            }
            return task.get();
          } catch (Failure e) {
            LOG.debug("source {} failed", name, e);
            throw new Failure(e.reason(), Text.clean(name + "/" + path) + ": " + e.getMessage(), e);
          } finally {
            ended.run();
          }
        },
        threads);
  }

  private @Nullable Fetched read(Fetch fetch) {
    KnownVersion before = recall(fetch.path());
    ByteBuffer kept = before == null ? null : assets.find(TENANT, before.digest());
    boolean conditional = kept != null || !fetch.needsBytes();
    return store.read(
        fetch.path(),
        before != null && conditional ? before.version() : null,
        file -> {
          var realPath = new SourcePath(name, file.realPath());
          InputStream bytes = file.bytes();
          if (bytes == null) {
            return new Fetched(realPath, Objects.requireNonNull(before).digest(), kept);
          }
          IncomingFile.Stored stored = copy(bytes, file.size());
          remember(fetch.path(), new KnownVersion(file.version(), stored.digest()));
          return new Fetched(realPath, stored.digest(), stored.bytes());
        });
  }

  /** {@code size} is -1 if the store has not said. */
  private IncomingFile.Stored copy(InputStream in, long size) throws IOException {
    limits.check(Limit.UPLOAD_BYTES, Math.max(0, size), "file size");
    limits.check(Limit.ASSET_BYTES, Math.max(0, size), "file size");
    long start = System.nanoTime();
    byte[] buffer = new byte[READ_BYTES];
    try (IncomingFile file = assets.receive(TENANT)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        limits.check(Limit.UPLOAD_BYTES, file.size() + count, "file size");
        file.write(ByteBuffer.wrap(buffer, 0, count));
        long late = secondsSince(start) - file.size() / MIN_BYTES_PER_SECOND;
        if (late > limits.get(Limit.SOURCE_SECONDS)) {
          throw new SocketTimeoutException("the transfer is too slow");
        }
      }
      if (size >= 0 && file.size() != size) {
        throw new EOFException("the file ended after " + file.size() + " of " + size + " bytes");
      }
      return file.finish();
    }
  }

  private synchronized @Nullable KnownVersion recall(String path) {
    return known.get(path);
  }

  private synchronized void remember(String path, KnownVersion version) {
    known.put(path, version);
    if (known.size() > MAX_KNOWN) {
      known.remove(known.keySet().iterator().next());
    }
  }

  private static long secondsSince(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos).toSeconds();
  }
}
