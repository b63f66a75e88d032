/** Decodes and encodes images, from and into native memory. */
@NullMarked
package dev.framewire.server.codec;

import org.jspecify.annotations.NullMarked;
