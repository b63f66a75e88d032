/** Wavefront OBJ and MTL. */
@NullMarked
package dev.framewire.server.importer.obj;

import org.jspecify.annotations.NullMarked;
