/** The interface that each model format implements. */
@NullMarked
package dev.framewire.server.importer.reader;

import org.jspecify.annotations.NullMarked;
