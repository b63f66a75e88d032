/**
 * EGL, contexts and typed handles: the only code that calls OpenGL. Desktop GL 4.3 and ES 3.1 are
 * both called through LWJGL's ES binding, with the entry points that EGL gives, so code here keeps
 * to what the two share unless {@link dev.framewire.server.gl.Features} says more.
 */
@NullMarked
package dev.framewire.server.gl;

import org.jspecify.annotations.NullMarked;
