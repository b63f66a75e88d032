package dev.framewire.server.codec;

/**
 * An image in linear light.
 *
 * @param rgb three floats a pixel, top row first; finite and not negative
 */
public record HdrImage(int width, int height, float[] rgb) {}
