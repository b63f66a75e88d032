/** STL. */
@NullMarked
package dev.framewire.server.importer.stl;

import org.jspecify.annotations.NullMarked;
