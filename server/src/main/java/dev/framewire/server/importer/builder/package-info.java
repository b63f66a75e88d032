/** Collects what a reader finds, validates it and builds the scene. */
@NullMarked
package dev.framewire.server.importer.builder;

import org.jspecify.annotations.NullMarked;
