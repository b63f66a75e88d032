/** Video encoding: clips and live H.264, through FFmpeg in a child process. */
@NullMarked
package dev.framewire.server.codec.video;

import org.jspecify.annotations.NullMarked;
