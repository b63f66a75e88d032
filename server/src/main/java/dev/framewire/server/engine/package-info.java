/** Runs calls on devices: workers, turns, budgets and caches. It knows no protocol. */
@NullMarked
package dev.framewire.server.engine;

import org.jspecify.annotations.NullMarked;
