/** Immutable scene data and views, in the terms of glTF 2.0. Nobody writes to an array in them. */
@NullMarked
package dev.framewire.server.scene;

import org.jspecify.annotations.NullMarked;
