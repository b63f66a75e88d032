/** Environments and punctual lights. */
@NullMarked
package dev.framewire.server.render.lighting;

import org.jspecify.annotations.NullMarked;
