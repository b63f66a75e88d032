/** The checks of {@code framewire doctor}, which prove each transfer path through the SDK. */
@NullMarked
package dev.framewire.cli.doctor;

import org.jspecify.annotations.NullMarked;
