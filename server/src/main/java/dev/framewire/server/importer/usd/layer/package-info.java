/** Parses one USD file, text or binary, into a tree of specs. */
@NullMarked
package dev.framewire.server.importer.usd.layer;

import org.jspecify.annotations.NullMarked;
