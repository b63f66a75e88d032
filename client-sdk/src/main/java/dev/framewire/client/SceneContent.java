package dev.framewire.client;

import dev.framewire.v1.Digest;
import dev.framewire.v1.SceneSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a {@link Scene} shows, and the files behind it. Thread-safe. */
sealed interface SceneContent permits Model, Composition {
  /** Does what must come before a call that names the scene, on that call's route and deadline. */
  default void prepare(Scene scene, Backoff backoff) {}

  /** The scene on the wire, with every side file known so far. Empty for the empty scene. */
  Optional<SceneSource> source();

  /** The files that {@link #source} names. */
  List<Asset> assets();

  /** Answers a server that asks for side files. */
  default Map<String, Digest> resolve(List<String> names) {
    return Map.of();
  }

  /** Adds to a server's message about a missing file what only the client knows. */
  String explain(String message);

  /** The route of a new call. */
  Route route();
}
