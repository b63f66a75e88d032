/** The formats that Assimp reads, in an importer process. */
@NullMarked
package dev.framewire.server.importer.assimp;

import org.jspecify.annotations.NullMarked;
