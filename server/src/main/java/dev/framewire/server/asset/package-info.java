/** Holds uploaded files by their content. */
@NullMarked
package dev.framewire.server.asset;

import org.jspecify.annotations.NullMarked;
