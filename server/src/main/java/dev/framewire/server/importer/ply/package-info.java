/** PLY. */
@NullMarked
package dev.framewire.server.importer.ply;

import org.jspecify.annotations.NullMarked;
