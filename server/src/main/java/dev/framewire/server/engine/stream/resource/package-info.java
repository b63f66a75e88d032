/** A stream's own buffers, textures, meshes and shaders, and transfers to and from them. */
@NullMarked
package dev.framewire.server.engine.stream.resource;

import org.jspecify.annotations.NullMarked;
