/** Reads STEP and IGES through Open CASCADE, which runs as a child process. */
@NullMarked
package dev.framewire.server.importer.cad;

import org.jspecify.annotations.NullMarked;
