// Chooses the pixels of which every sample is to be shaded: those with an edge or a sharp detail.
#include "packing.glsl"

// Up to two permutations, and the share of the pixel's surfaces that is theirs. They stand in for any other.
layout(location = 0) out vec4 outChoice;

layout(binding = 1) uniform sampler2D sums;
layout(binding = 14) uniform highp usampler2D surfaces;
layout(binding = 15) uniform sampler2D depths;

// Roughly a share of white.
const float MAX_CONTRAST = 0.11;
// In the units of a stored normal.
const float MAX_TURN = 250.0;

vec3 normalAndNumber(ivec2 place, float depth) {
  return depth < 1.0 ? unpackFields(texelFetch(surfaces, place, 0).z, NORMAL_BITS).xyz : vec3(0.0);
}

// The first samples of these pixels lie around the other three of this one.
float contrast(ivec2 pixel) {
  ivec2 next = min(pixel + 1, textureSize(sums, 0) - 1);
  vec3 a = texelFetch(sums, pixel, 0).rgb;
  vec3 b = texelFetch(sums, ivec2(next.x, pixel.y), 0).rgb;
  vec3 c = texelFetch(sums, ivec2(pixel.x, next.y), 0).rgb;
  return largest(max(a, max(b, c)) - min(a, min(b, c)));
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ivec2 corner = 2 * pixel;
  vec4 depth = depthsFrom(depths, corner);
  vec3 a = normalAndNumber(corner, depth.x);
  vec3 b = normalAndNumber(corner + ivec2(1, 0), depth.y);
  vec3 c = normalAndNumber(corner + ivec2(0, 1), depth.z);
  vec3 d = normalAndNumber(corner + ivec2(1, 1), depth.w);
  vec3 most = max(max(a, b), max(c, d));
  vec3 range = most - min(min(a, b), min(c, d));
  bool sharp = range.z > 0.0 || max(range.x, range.y) > MAX_TURN || contrast(pixel) > MAX_CONTRAST;

  vec4 numbers = vec4(a.z, b.z, c.z, d.z);
  vec4 first = vec4(equal(numbers, vec4(most.z)));
  vec4 rest = numbers * (1.0 - first);
  float second = max(largest(rest.xyz), rest.w);
  float shaded = dot(sign(numbers), step(second, numbers)) / max(dot(sign(numbers), vec4(1.0)), 1.0);
#ifdef LONE
  outChoice = vec4(most.z / 255.0, 0.0, 1.0, 0.0);
#else
  outChoice = vec4(most.z / 255.0, second / 255.0, shaded, 0.0);
#endif
  if (!sharp) {
    discard;
  }
}
