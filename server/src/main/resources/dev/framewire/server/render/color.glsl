#include "math.glsl"

// The largest value that goes into a half-float target.
const float BRIGHTEST = 60000.0;

// The sRGB curves of IEC 61966-2-1. Least-squares fits stand in for the powers, which are slow on
// a CPU. They are within a quarter of an 8-bit step.
vec3 fromSrgb(vec3 c) {
  vec3 curve = 0.0009525 + c * (0.0318298 + c * (0.5260654
      + c * (0.6486235 + c * (-0.2862756 + c * 0.0789563))));
  return mix(curve, c / 12.92, lessThan(c, vec3(0.04045)));
}

vec3 toSrgb(vec3 c) {
  vec3 root = sqrt(c);
  vec3 curve = -0.0795586 + 0.3102910 * sqrt(root) + 0.8196280 * root - 0.0507890 * c;
  return mix(curve, c * 12.92, lessThan(c, vec3(0.0031308)));
}
