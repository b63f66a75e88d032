package dev.framewire.server.render.device;

/** The loaded resources of one frame. */
public interface Resources {
  /** The value of one of the plan's {@link FramePlan#needs}. */
  <T> T get(Resource<T> resource);
}
