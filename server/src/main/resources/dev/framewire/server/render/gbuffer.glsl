// A point of a surface, as gbuffer.frag left it. It stands in for interpolated.glsl.

// deferred.vert hands the uniforms over.
in vec4 pointAtMiddleDepth;
flat in vec4 pointPerDepth;
// Which of its choices a pixel is shaded for (0 for its first sample alone), and the samples across it.
flat in ivec2 samples;
#flat in Frame frame
#flat in Material material

layout(binding = 14) uniform highp usampler2D surfaces;
layout(binding = 15) uniform sampler2D depths;

vec3 position;
vec4 vertexColor;
vec2 storedUv;
// The centre of the pixel that is being shaded, which may be a neighbour of the fragment.
vec2 shadedPixel;
// log2 of how far the texture coordinates run across a sample.
vec2 footprint;
vec4 normalFields;
vec4 tangentFields;

// Cheaper than textureGrad, which would take the logarithm for every map.
#define READ(map) textureLod(maps[map], storedUv, levelOf(textureSize(maps[map], 0)))

float levelOf(ivec2 size) {
  vec2 level = footprint + vec2(floatBitsToInt(vec2(size))) / 8388608.0 - 127.0;
  return max(level.x, level.y);
}

// It needs a derivative for each row and column, which llvmpipe has.
vec4 sumOfQuad(vec4 value) {
  vec2 toward = vec2(1 - 2 * (ivec2(gl_FragCoord.xy) & 1));
  value = 2.0 * value + dFdx(value) * toward.x;
  return 2.0 * value + dFdy(value) * toward.y;
}

// The least value in this fragment's two by two pixels.
vec2 leastInQuad(vec2 value) {
  vec2 toward = vec2(1 - 2 * (ivec2(gl_FragCoord.xy) & 1));
  value = min(value, value + dFdx(value) * toward.x);
  return min(value, value + dFdy(value) * toward.y);
}

// Returns false if the sample is not this permutation's. It may then hold anything.
bool readSample(ivec2 place, vec4 atMiddleDepth) {
  uvec4 words = texelFetch(surfaces, place, 0);
  float depth = texelFetch(depths, place, 0).r;
  vec4 point = atMiddleDepth + pointPerDepth * (depth - 0.5);
  position = point.xyz / point.w;
  vertexColor = vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
  storedUv = uintBitsToFloat(words.xy);
  normalFields = unpackFields(words.z, NORMAL_BITS);
  tangentFields = unpackFields(words.w, TANGENT_BITS);
  vec2 size = vec2(int(tangentFields.z) & 63, int(tangentFields.z) >> 6);
  bool ours = depth < 1.0 && normalFields.z == material.number;
  // llvmpipe reads a whole quad at the level of its first pixel.
  footprint = leastInQuad(ours ? size : vec2(63.0)) / 3.0 - 21.0 + frame.mipBias;
  return ours;
}

vec3 surfaceNormal(vec3 view) {
  return codedDirection(normalFields.xy, 2047.0);
}

float curvature() {
  return tangentFields.w > 0.0 ? codedSize(tangentFields.ww).x : 0.0;
}

vec4 surfaceTangent(vec3 normal) {
  return vec4(codedDirection(tangentFields.xy, 63.0), 1.0 - 2.0 * normalFields.w);
}
