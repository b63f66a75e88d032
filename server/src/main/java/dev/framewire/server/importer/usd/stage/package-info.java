/** Composes USD layers into one tree of prims, and resolves their values. */
@NullMarked
package dev.framewire.server.importer.usd.stage;

import org.jspecify.annotations.NullMarked;
