/** A stream's frames: pacing in motion, refinement at rest, and their encoding. */
@NullMarked
package dev.framewire.server.engine.stream.live;

import org.jspecify.annotations.NullMarked;
