/** Admits calls, and shares the time of threads among them. */
@NullMarked
package dev.framewire.server.engine.schedule;

import org.jspecify.annotations.NullMarked;
