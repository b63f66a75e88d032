package dev.framewire.server.source;

import dev.framewire.server.asset.AssetStore;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The operator's sources, by name. Thread-safe. */
public final class Sources implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]*");

  private final Map<String, NamedSource> byName = new HashMap<>();

  /** {@code locations} have passed {@link #check}. No store is contacted before its first use. */
  public Sources(Map<String, String> locations, AssetStore assets, Limits limits) {
    var timeout = Duration.ofSeconds(Math.min(86_400, limits.get(Limit.SOURCE_SECONDS)));
    locations.forEach(
        (name, location) ->
            byName.put(name, new NamedSource(name, open(location, timeout), assets, limits)));
  }

  /** Throws unless the name is usable, and the location is a folder or has a bucket's form. */
  public static void check(String name, String location) {
    if (!NAME.matcher(name).matches()) {
      throw Failure.invalid("source", name, "a name of letters, digits, dots, - and _");
    }
    open(location, Duration.ZERO).close();
  }

  @Nullable NamedSource find(String name) {
    return byName.get(name);
  }

  @Override
  public void close() {
    byName.values().forEach(NamedSource::close);
  }

  private static FileStore open(String location, Duration timeout) {
    if (Bucket.isLocation(location)) {
      return new Bucket(location, timeout);
    }
    if (location.isEmpty() || !Files.isDirectory(Path.of(location))) {
      throw Failure.invalid("source", location, "a folder, or s3://BUCKET/PREFIX");
    }
    return new FolderStore(Path.of(location).toAbsolutePath());
  }
}
