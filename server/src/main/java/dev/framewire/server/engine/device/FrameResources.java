package dev.framewire.server.engine.device;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Warning;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.device.Resources;
import java.util.List;
import java.util.Map;

/**
 * What a plan needs, loaded and pinned on a device. Its owner closes it, from any thread, as soon
 * as the frame's commands have been issued: other frames may be waiting for the room.
 */
public final class FrameResources implements Resources, AutoCloseable {
  private final Map<Resource<?>, Object> values;
  private final List<Warning> warnings;
  private final Runnable release;

  FrameResources(Map<Resource<?>, Object> values, List<Warning> warnings, Runnable release) {
    this.values = values;
    this.warnings = warnings;
    this.release = release;
  }

  @Override
  @SuppressWarnings("unchecked") // Each value is what its own key has loaded.
  public <T> T get(Resource<T> resource) {
    return (T) requireNonNull(values.get(resource), "the plan did not list this resource");
  }

  /** Warnings from loading, such as an image that does not decode. */
  public List<Warning> warnings() {
    return warnings;
  }

  @Override
  public void close() {
    release.run();
  }
}
