/** Mesh algorithms for readers: welding, triangulation, normals and repair. */
@NullMarked
package dev.framewire.server.importer.mesh;

import org.jspecify.annotations.NullMarked;
