/** The way of one frame from its plan to its bytes, for jobs and streams alike. */
@NullMarked
package dev.framewire.server.engine.frame;

import org.jspecify.annotations.NullMarked;
