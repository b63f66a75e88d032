/** What a stream's frames show, and how other threads take snapshots of it. */
@NullMarked
package dev.framewire.server.engine.stream.state;

import org.jspecify.annotations.NullMarked;
