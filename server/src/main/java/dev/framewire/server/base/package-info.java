/** Types that every layer uses: failures, warnings, limits, cancellation and the clock. */
@NullMarked
package dev.framewire.server.base;

import org.jspecify.annotations.NullMarked;
