/** What the commands print: messages, JSON and the progress bar. */
@NullMarked
package dev.framewire.cli.console;

import org.jspecify.annotations.NullMarked;
