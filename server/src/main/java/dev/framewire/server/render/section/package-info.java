/** Cuts a scene with a plane, and caps its closed solids. It needs no GL. */
@NullMarked
package dev.framewire.server.render.section;

import org.jspecify.annotations.NullMarked;
