/** Chooses the shader permutation and the textures of each material. */
@NullMarked
package dev.framewire.server.render.material;

import org.jspecify.annotations.NullMarked;
