package dev.framewire.server.render.device;

import dev.framewire.server.gl.Buffer;

/** Floats in a buffer, within its bounds for every vertex that is drawn. */
public record VertexAttribute(Buffer buffer, long offset, int stride) {}
