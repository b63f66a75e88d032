package dev.framewire.server.scene;

import java.nio.ByteBuffer;

/**
 * An image that is still encoded, so that a view decodes only what it shows. Its header is sound;
 * the rest may not be.
 *
 * @param bytes direct and shared: read it by index, or through a duplicate
 */
public record Image(String name, ByteBuffer bytes, int width, int height, boolean hasAlpha) {}
