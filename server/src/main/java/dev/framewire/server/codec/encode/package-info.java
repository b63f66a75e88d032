/** Writes frames as image files. */
@NullMarked
package dev.framewire.server.codec.encode;

import org.jspecify.annotations.NullMarked;
