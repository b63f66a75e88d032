/** Resolves a camera to a frustum, and culls against it. */
@NullMarked
package dev.framewire.server.render.camera;

import org.jspecify.annotations.NullMarked;
