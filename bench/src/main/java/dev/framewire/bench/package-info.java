/** Measures Framewire against a baseline in the same run. Not shipped. */
@NullMarked
package dev.framewire.bench;

import org.jspecify.annotations.NullMarked;
