/** The {@code framewire} command. */
@NullMarked
package dev.framewire.cli;

import org.jspecify.annotations.NullMarked;
