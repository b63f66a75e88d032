// Covers the viewport at the mark that a lone permutation's chosen pixels get.
#include "packing.glsl"

void main() {
  gl_Position = vec4((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1, 2.0 * markOf(CHOSEN) - 1.0, 1.0);
}
