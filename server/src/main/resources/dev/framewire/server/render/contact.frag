// How much of the sky the model hides from each point of the ground. The model is a field of
// columns, each from its lowest surface to its highest, and bits mark the elevations that they
// cover: Therrien et al. 2023, "Screen Space Indirect Lighting with Visibility Bitmask".
#include "math.glsl"

in vec2 ndc;
layout(location = 0) out vec4 outShadow;

layout(std140, binding = 0) uniform Contact {
  // In the field's own coordinates, where its side is 1.
  float fieldHeight;
  float reach;
} contact;

layout(binding = 0) uniform sampler2D heights;

const int DIRECTIONS = 12;
const int STEPS = 10;

// The bits below an elevation. Each bit is an equal share of the light on a level surface.
uint bitsBelow(float height, float away) {
  float share = square(height) / (square(height) + square(away) + 1e-12);
  return (1u << uint(share * 24.0 + 0.5)) - 1u;
}

void main() {
  // Neighbours look in different directions, and ground.frag averages them.
  ivec2 cell = ivec2(gl_FragCoord.xy) & 1;
  float turn = float(2 * (cell.x ^ cell.y) + cell.y) / 4.0;
  int hidden = 0;
  for (int i = 0; i < DIRECTIONS; i++) {
    float angle = (float(i) + turn) * (2.0 * PI / float(DIRECTIONS));
    vec2 direction = vec2(cos(angle), sin(angle));
    uint bits = 0u;
    float inner = 0.0;
    for (int j = 0; j < STEPS; j++) {
      float outer = contact.reach * square((float(j) + 0.6 + 0.8 * turn) / float(STEPS));
      vec4 column = textureLod(heights, ndc * 0.5 + 0.5 + direction * outer, 0.0);
      uint low = bitsBelow(square(1.0 - column.r) * contact.fieldHeight, outer);
      uint high = bitsBelow(square(column.g) * contact.fieldHeight, inner);
      // Far columns cover fewer and fewer bits, so that the shadow has no edge.
      uint faded = (1u << uint(24.0 * saturate(1.6 - 1.6 * outer / contact.reach))) - 1u;
      bits |= column.a > 0.5 ? high & ~low & faded : 0u;
      inner = outer;
    }
    hidden += bitCount(bits);
  }
  outShadow = vec4(float(hidden) / float(24 * DIRECTIONS));
}
