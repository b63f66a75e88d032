/** Pixels in native memory, and the filters that decoders and encoders share. */
@NullMarked
package dev.framewire.server.codec;

import org.jspecify.annotations.NullMarked;
