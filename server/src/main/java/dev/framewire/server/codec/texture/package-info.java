/** KTX2 transcoding, compressed block formats, and mipmaps. */
@NullMarked
package dev.framewire.server.codec.texture;

import org.jspecify.annotations.NullMarked;
