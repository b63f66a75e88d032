/** The {@code serve} command. */
@NullMarked
package dev.framewire.cli.serve;

import org.jspecify.annotations.NullMarked;
