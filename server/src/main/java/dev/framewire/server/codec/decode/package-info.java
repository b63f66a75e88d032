/** Reads image files. */
@NullMarked
package dev.framewire.server.codec.decode;

import org.jspecify.annotations.NullMarked;
