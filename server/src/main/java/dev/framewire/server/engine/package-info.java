/** Runs calls on devices: workers, scheduling, budgets and caches. It knows no protocol. */
@NullMarked
package dev.framewire.server.engine;

import org.jspecify.annotations.NullMarked;
