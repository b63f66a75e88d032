/** Puts the server together: its options, its ports, its logs and its life cycle. */
@NullMarked
package dev.framewire.server;

import org.jspecify.annotations.NullMarked;
