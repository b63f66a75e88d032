package dev.framewire.cli.render;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.source.Bucket;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The buckets of one command, each opened on first use. Thread-safe. */
final class Buckets implements AutoCloseable {
  private final Map<String, Bucket> open = new ConcurrentHashMap<>();

  /** The whole bucket of an {@code s3://} URL, whose paths are its keys. */
  Bucket of(String url) {
    return open.computeIfAbsent(Locations.bucket(url), Bucket::open);
  }

  /** Copies a file that must exist to a new file in the folder. */
  Path download(String url, TemporaryFolder folder) {
    Path file = folder.newFile();
    if (!of(url).download(Locations.key(url), file)) {
      throw new Failure(Reason.FILE_MISSING, "cannot read " + url + ": no such file");
    }
    return file;
  }

  @Override
  public void close() {
    open.values().forEach(Bucket::close);
  }
}
