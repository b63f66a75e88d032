/** A stream's commands and replies, and the queues that keep them in order. */
@NullMarked
package dev.framewire.server.engine.stream.command;

import org.jspecify.annotations.NullMarked;
