package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Transform;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that a pose depends on.
 *
 * @param animation a name or an index; empty for the first
 * @param time null for the rest pose
 * @param variant a name or an index; empty for none
 * @param hidden with {@code moved}, a render stream's changes, by node index
 */
public record PoseRequest(
    String animation,
    @Nullable Double time,
    String variant,
    Set<Integer> hidden,
    Map<Integer, Transform> moved) {
  static final PoseRequest REST = new PoseRequest("", null, "", Set.of(), Map.of());

  /** The request for one object, whose nodes start at {@code firstNode}. */
  PoseRequest forObject(SceneObject object, int firstNode) {
    Double ownTime = object.time();
    boolean posed = time != null || ownTime != null || !object.animation().isEmpty();
    int end = firstNode + object.content().nodeCount();
    return new PoseRequest(
        object.animation().isEmpty() ? animation : object.animation(),
        posed
            ? Objects.requireNonNullElse(time, 0.0) + Objects.requireNonNullElse(ownTime, 0.0)
            : null,
        object.variant().isEmpty() ? variant : object.variant(),
        hidden.isEmpty()
            ? hidden
            : hidden.stream()
                .filter(node -> node >= firstNode && node < end)
                .map(node -> node - firstNode)
                .collect(Collectors.toSet()),
        moved.isEmpty()
            ? moved
            : moved.entrySet().stream()
                .filter(entry -> entry.getKey() >= firstNode && entry.getKey() < end)
                .collect(
                    Collectors.toMap(entry -> entry.getKey() - firstNode, Map.Entry::getValue)));
  }
}
