/** Child processes with time and memory caps, for native parsers and converters. */
@NullMarked
package dev.framewire.server.importer.process;

import org.jspecify.annotations.NullMarked;
