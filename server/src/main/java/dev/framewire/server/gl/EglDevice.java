package dev.framewire.server.gl;

/**
 * A device in EGL's list.
 *
 * @param uuid as NVIDIA's tools print it but without {@code GPU-}; empty if the driver gives none
 * @param name as far as EGL knows it; a context's {@link Features#renderer} is more exact
 */
public record EglDevice(int index, String uuid, String name, boolean hardware, long handle) {
  @Override
  public String toString() {
    return index + ": " + name + (uuid.isEmpty() ? "" : " (" + uuid + ")");
  }
}
