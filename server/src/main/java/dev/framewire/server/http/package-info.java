/** The HTTP port: probes, metrics, renders and the browser viewer. */
@NullMarked
package dev.framewire.server.http;

import org.jspecify.annotations.NullMarked;
