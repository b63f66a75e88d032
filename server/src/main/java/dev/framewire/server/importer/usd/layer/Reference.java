package dev.framewire.server.importer.usd.layer;

/**
 * A reference, a payload or a sublayer. A time in its target is {@code offset + scale * time} here.
 *
 * @param asset empty for a prim of the same layer stack
 * @param path empty for the default prim
 */
public record Reference(String asset, String path, double offset, double scale) {}
