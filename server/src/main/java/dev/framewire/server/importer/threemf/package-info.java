/** 3MF. */
@NullMarked
package dev.framewire.server.importer.threemf;

import org.jspecify.annotations.NullMarked;
