/** The HTTP port: probes, metrics, one-frameRequest renders and the browser viewer. */
@NullMarked
package dev.framewire.server.http;

import org.jspecify.annotations.NullMarked;
