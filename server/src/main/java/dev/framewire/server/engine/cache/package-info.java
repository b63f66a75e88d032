/** Keeps models and environments in memory, under byte budgets. */
@NullMarked
package dev.framewire.server.engine.cache;

import org.jspecify.annotations.NullMarked;
