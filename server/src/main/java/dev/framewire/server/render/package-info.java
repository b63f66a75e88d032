/** Draws a scene and a view into a framebuffer. The GLSL is in resource files. */
@NullMarked
package dev.framewire.server.render;

import org.jspecify.annotations.NullMarked;
