/** Turns the protocol's messages into engine calls and back, over any transport. */
@NullMarked
package dev.framewire.server.wire;

import org.jspecify.annotations.NullMarked;
