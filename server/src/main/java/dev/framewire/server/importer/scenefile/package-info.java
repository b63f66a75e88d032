/** Reads scene files, which place models and lights. */
@NullMarked
package dev.framewire.server.importer.scenefile;

import org.jspecify.annotations.NullMarked;
