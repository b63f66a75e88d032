/** Plans the render passes of a frame, and records their commands. */
@NullMarked
package dev.framewire.server.render.pass;

import org.jspecify.annotations.NullMarked;
