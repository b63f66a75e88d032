/** The words that every layer shares: failures, warnings, limits and cancellation. */
@NullMarked
package dev.framewire.server.base;

import org.jspecify.annotations.NullMarked;
