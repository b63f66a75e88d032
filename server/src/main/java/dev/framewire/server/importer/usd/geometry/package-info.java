/** Turns USD's meshes, shapes, points and curves into vertex arrays. */
@NullMarked
package dev.framewire.server.importer.usd.geometry;

import org.jspecify.annotations.NullMarked;
