/** What the passes need of a device: its policy, cached resources, shaders and render targets. */
@NullMarked
package dev.framewire.server.render.device;

import org.jspecify.annotations.NullMarked;
