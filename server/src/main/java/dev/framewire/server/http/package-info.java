/** The HTTP port: the API, the viewer, probes and metrics. */
@NullMarked
package dev.framewire.server.http;

import org.jspecify.annotations.NullMarked;
