package dev.framewire.server.base;

/** A rectangle of pixels. The origin is the top left corner. */
public record Region(int x, int y, int width, int height) {
  public static Region of(int width, int height) {
    return new Region(0, 0, width, height);
  }
}
