// What is kept between passes: the surfaces and marks of deferred shading, and the sums of pixels.
#include "math.glsl"

// A sample of a surface is four words. The first two are its texture coordinates, or else its
// vertex colour. The third has the normal, the permutation's number and the bitangent's side, and the last
// has the tangent, the footprint in the texture and the curvature.
// A material with more than one of those has four more words: a second set of coordinates, and a
// third or its vertex colour. Their footprints take the last three bits of each coordinate.
const uvec4 NORMAL_BITS = uvec4(12, 12, 7, 1);
const uvec4 TANGENT_BITS = uvec4(7, 7, 12, 6);

uvec4 shifts(uvec4 bits) {
  return uvec4(0u, bits.x, bits.x + bits.y, bits.x + bits.y + bits.z);
}

uint packFields(vec4 fields, uvec4 bits) {
  uvec4 placed = uvec4(ivec4(fields + 0.5)) << shifts(bits);
  return placed.x | placed.y | placed.z | placed.w;
}

vec4 unpackFields(uint word, uvec4 bits) {
  return vec4(ivec4((uvec4(word) >> shifts(bits)) & ((uvec4(1) << bits) - 1u)));
}

// Zero to twice `middle`, so that the axes are exact.
vec2 directionCode(vec3 direction, float middle) {
  return toOctahedron(direction) * middle + middle;
}

vec3 codedDirection(vec2 code, float middle) {
  return fromOctahedron(code / middle - 1.0);
}

// 2^-21 to 1 in 64 steps. A float's bits are nearly its logarithm.
vec2 sizeCode(vec2 size) {
  return floor(clamp(vec2(floatBitsToInt(size)) * (3.0 / 8388608.0) - 317.5, 0.0, 63.0));
}

vec2 codedSize(vec2 code) {
  return intBitsToFloat(ivec2((code + 318.0) * (8388608.0 / 3.0)));
}

// Of two by two samples, row by row.
vec4 depthsFrom(sampler2D depths, ivec2 corner) {
  return textureGather(depths, vec2(corner + 1) / vec2(textureSize(depths, 0))).wzxy;
}

// The depth that marks a permutation's pixels. With no permutation, it is the far end.
float markOf(float number) {
  return 1.0 - number / 256.0;
}

// A pixel's sum is the mean of its samples, premultiplied. They are added up on a curve like a
// display's, or one bright sample would fill its pixel and the edge would be jagged: Karis 2014,
// "High Quality Temporal Supersampling".
const float MIDDLE_GREY = 0.25;

vec3 compressed(vec3 light) {
  return light / (light + MIDDLE_GREY);
}

// Not premultiplied.
vec3 lightOfSum(vec4 sum) {
  return MIDDLE_GREY * sum.rgb / max(sum.a - sum.rgb, 5e-4 * sum.a + 1e-9);
}
