package dev.framewire.server.scene;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Text;
import java.util.List;
import java.util.function.Supplier;

/**
 * Objects and lights, whose models are not loaded yet.
 *
 * @param <M> how a model is named
 */
public record SceneLayout<M>(List<Entry<M>> objects, List<SceneLight> lights) {
  /** One object. */
  public record Entry<M>(M model, ObjectChange values) {}

  /** Runs some work on one item of a list, and names the item in any failure. */
  public static <T> T about(String kind, int index, String name, Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure e) {
      // A subclass carries more than a message, and is not about the item.
      throw e.getClass() != Failure.class
          ? e
          : new Failure(
              e.reason(),
              kind + " " + (name.isEmpty() ? index : Text.quote(name)) + ": " + e.getMessage(),
              e);
    }
  }
}
