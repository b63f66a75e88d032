/** Render streams: a client's commands in order, its buffers and textures, and live frames. */
@NullMarked
package dev.framewire.server.engine.stream;

import org.jspecify.annotations.NullMarked;
