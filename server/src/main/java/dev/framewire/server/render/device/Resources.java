package dev.framewire.server.render.device;

/** The loaded resources of one frame. */
public interface Resources {
  /** The value of a resource that the frame's plan asked for. */
  <T> T get(Resource<T> resource);
}
