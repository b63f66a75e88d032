/** Block-compressed texture files, and mipmaps. */
@NullMarked
package dev.framewire.server.codec.texture;

import org.jspecify.annotations.NullMarked;
