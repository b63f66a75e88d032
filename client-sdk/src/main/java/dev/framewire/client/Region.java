package dev.framewire.client;

/**
 * A rectangle of pixels. The origin is the top left corner of a frame, or a texture's first texel.
 */
public record Region(int x, int y, int width, int height) {
  dev.framewire.v1.Region toProto() {
    return dev.framewire.v1.Region.newBuilder()
        .setX(x)
        .setY(y)
        .setWidth(width)
        .setHeight(height)
        .build();
  }
}
