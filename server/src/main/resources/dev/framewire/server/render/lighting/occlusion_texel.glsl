// A texel of the occlusion texture holds the shares of diffuse and of specular light that are
// hidden, the depth between the near and far planes, and at the best quality the normal.
#include "math.glsl"

const float NO_DEPTH = -1000.0;

// A half float holds the integers up to 45 times 45 exactly.
float packNormal(vec2 octahedral) {
  return dot(floor(octahedral * 22.0 + 22.5), vec2(1.0, 45.0));
}

vec3 unpackNormal(float code) {
  float row = floor((code + 0.5) / 45.0);
  return fromOctahedron(vec2(code - 45.0 * row, row) / 22.0 - 1.0);
}
