/** The connection of a command to its server, remote or embedded. */
@NullMarked
package dev.framewire.cli.session;

import org.jspecify.annotations.NullMarked;
