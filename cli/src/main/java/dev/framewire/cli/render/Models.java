package dev.framewire.cli.render;

import dev.framewire.cli.console.Problem;
import dev.framewire.cli.session.Session;
import dev.framewire.client.Environment;
import dev.framewire.client.Reason;
import dev.framewire.client.Scene;
import dev.framewire.internal.NameSearch;
import dev.framewire.server.source.Bucket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens the models and environments that a command names: files, standard input, files in buckets,
 * and NAME/PATH in a server's sources. Thread-safe.
 */
final class Models {
  private final Session session;
  private final Buckets buckets;
  private final LruCache<String, Scene> scenes = new LruCache<>();
  private final LruCache<Path, Environment> environments = new LruCache<>();

  Models(Session session, Buckets buckets) {
    this.session = session;
    this.buckets = buckets;
  }

  /** The scene, which may need the job's temporary files for as long as it is used. */
  Scene open(String model, JobOptions options, TemporaryFolder temporary) {
    if (Bucket.isLocation(model)) {
      var sideFiles = new BucketSideFiles(buckets.of(model), model, options.assetRoot(), temporary);
      String name = model.substring(model.lastIndexOf('/') + 1).replace('\\', '_');
      Path file = buckets.download(model, temporary);
      return options.configure(session.client().open(name, file, sideFiles));
    }
    return options.configure(
        scenes.get(model + '\0' + options.assetRoot(), () -> open(model, options.assetRoot())));
  }

  Environment environment(Path path) {
    return environments.get(
        path,
        () -> {
          if (!Locations.isInBucket(path)) {
            return isInSource(path.toString())
                ? Environment.inSource(path.toString())
                : Environment.of(path);
          }
          try (var temporary = new TemporaryFolder()) {
            return Environment.of(
                Files.readAllBytes(buckets.download(Locations.text(path), temporary)));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /**
   * Why a job failed. A name that neither side knows is more likely a mistyped file than a source.
   */
  Problem explain(String model, JobOptions options, RuntimeException failure) {
    Problem problem = session.explain(failure);
    if (!problem.reason().equals(Reason.NOT_FOUND.name())) {
      return problem;
    }
    String names =
        Stream.concat(
                Stream.of(model), Stream.ofNullable(options.environment()).map(Path::toString))
            .filter(this::isInSource)
            .collect(Collectors.joining(" or "));
    return names.isEmpty()
        ? problem
        : new Problem(
            Reason.FILE_MISSING.name(),
            "cannot read "
                + names
                + ": no such file here, and the server says: "
                + problem.message());
  }

  private Scene open(String model, @Nullable Path assetRoot) {
    if (isInSource(model)) {
      return session.client().openInSource(model);
    } else if (model.equals(Locations.STANDARD_STREAM)) {
      try {
        return session.client().open("stdin", Map.of("stdin", System.in.readAllBytes()));
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read standard input: " + e.getMessage(), e);
      }
    }
    Scene scene = session.client().open(Path.of(model));
    return assetRoot == null ? scene : scene.withAssetRoot(assetRoot);
  }

  /** A local file wins. An embedded server has no sources. */
  private boolean isInSource(String name) {
    return session instanceof Session.Remote
        && name.matches("(?s)[A-Za-z0-9][A-Za-z0-9._-]*/.+")
        && !NameSearch.isHidden(name)
        && !name.contains("/../")
        && Files.notExists(Path.of(name), LinkOption.NOFOLLOW_LINKS);
  }
}
