/** The {@code render} and {@code inspect} commands: jobs, their outputs and their report. */
@NullMarked
package dev.framewire.cli.render;

import org.jspecify.annotations.NullMarked;
