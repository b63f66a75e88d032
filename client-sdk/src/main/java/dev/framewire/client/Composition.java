package dev.framewire.client;

import dev.framewire.v1.SceneSource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Objects and lights that were put together in code. With neither, it is the empty scene. */
final class Composition implements SceneContent {
  private final List<SceneObject> objects;
  private final List<Light> lights;
  private final AtomicReference<@Nullable Replica> replica = new AtomicReference<>();

  Composition(List<SceneObject> objects, List<Light> lights) {
    this.objects = objects;
    this.lights = lights;
  }

  Composition with(List<SceneObject> moreObjects, List<Light> moreLights) {
    return new Composition(
        Stream.concat(objects.stream(), List.copyOf(moreObjects).stream()).toList(),
        Stream.concat(lights.stream(), moreLights.stream()).toList());
  }

  boolean isEmpty() {
    return objects.isEmpty() && lights.isEmpty();
  }

  @Override
  public void prepare(Scene scene, Backoff backoff) {
    objects.forEach(object -> object.describeModel(scene, backoff));
  }

  @Override
  public Optional<SceneSource> source() {
    if (isEmpty()) {
      return Optional.empty();
    }
    var source = SceneSource.newBuilder().setComplete(true);
    // A model that was opened twice is still listed once.
    var indexBySource = new LinkedHashMap<SceneSource, Integer>();
    var indexByModel = new HashMap<Model, Integer>();
    for (SceneObject object : objects) {
      int index =
          indexByModel.computeIfAbsent(
              object.model(),
              model ->
                  indexBySource.computeIfAbsent(
                      model.completeSource(), unused -> indexBySource.size()));
      source.addObjects(object.toProto().toBuilder().setModel(index));
    }
    lights.forEach(light -> source.addLights(light.toProto()));
    return Optional.of(source.addAllModels(indexBySource.keySet()).build());
  }

  @Override
  public List<Asset> assets() {
    return Stream.concat(
            models().flatMap(model -> model.assets().stream()),
            objects.stream().flatMap(object -> object.textures().stream()))
        .toList();
  }

  @Override
  public String explain(String message) {
    return models()
        .map(model -> model.explain(message))
        .filter(text -> !text.equals(message))
        .findFirst()
        .orElse(message);
  }

  /** Scenes of the same models go to the same replica, wherever their objects stand. */
  @Override
  public Route route() {
    return objects.isEmpty()
        ? Route.any()
        : new Route(
            models().mapToLong(model -> model.files().affinity()).distinct().sum(), replica);
  }

  private Stream<Model> models() {
    return objects.stream().map(SceneObject::model).distinct();
  }
}
