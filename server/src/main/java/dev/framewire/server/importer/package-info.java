/** Turns a model's bytes into a scene. */
@NullMarked
package dev.framewire.server.importer;

import org.jspecify.annotations.NullMarked;
