/** Plans, loads, draws, reads back and encodes one frame, for jobs and streams alike. */
@NullMarked
package dev.framewire.server.engine.frame;

import org.jspecify.annotations.NullMarked;
