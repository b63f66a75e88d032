/** Model instances, lights and overrides, evaluated at a time. */
@NullMarked
package dev.framewire.server.render.scene;

import org.jspecify.annotations.NullMarked;
