package dev.framewire.client;

import dev.framewire.v1.Digest;
import dev.framewire.v1.SceneSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One model or scene file.
 *
 * @param up null for the file's own
 */
record Model(SceneFiles files, @Nullable UpAxis up) implements SceneContent {
  @Override
  public Optional<SceneSource> source() {
    return Optional.of(builder().build());
  }

  /**
   * The model as a part of another scene, in which a server could not say whose side file it lacks.
   * Call {@link #describe} first, which finds them all.
   */
  SceneSource completeSource() {
    SceneSource.Builder source = builder();
    return source.setComplete(source.getPath().isEmpty()).build();
  }

  /** Inspects the model, unless it has been inspected. */
  SceneInfo describe(Scene scene, Backoff backoff) {
    SceneInfo known = files.info();
    return known != null ? known : new InspectCall(scene.withContent(this), backoff).run();
  }

  @Override
  public List<Asset> assets() {
    return files.assets();
  }

  @Override
  public Map<String, Digest> resolve(List<String> names) {
    return files.resolve(names);
  }

  @Override
  public String explain(String message) {
    return files.explain(message);
  }

  @Override
  public Route route() {
    return files.route();
  }

  private SceneSource.Builder builder() {
    return up == null ? files.source() : files.source().setUp(up.toProto());
  }
}
