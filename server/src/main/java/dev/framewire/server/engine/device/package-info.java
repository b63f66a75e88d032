/** Devices, their render threads, and the resources on them. */
@NullMarked
package dev.framewire.server.engine.device;

import org.jspecify.annotations.NullMarked;
