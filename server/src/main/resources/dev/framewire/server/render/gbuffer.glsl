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

#ifdef WIDE_G_BUFFER
layout(binding = 26) uniform highp usampler2D moreSurfaces;
#endif

vec3 position;
vec4 vertexColor;
vec2 storedUvs[3];
// The centre of the pixel that is being shaded, which may be a neighbour of the fragment.
vec2 shadedPixel;
// log2 of how far the texture coordinates run across a sample.
vec2 footprints[3];
vec4 normalFields;
vec4 tangentFields;

// Cheaper than textureGrad, which would take the logarithm for every map.
#define READ(map) textureLod(maps[map], storedUvs[UV_OF_MAP[map]], \
    levelOf(footprints[UV_OF_MAP[map]], textureSize(maps[map], 0)))

float levelOf(vec2 footprint, ivec2 size) {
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

// llvmpipe reads a whole quad at the level of its first pixel.
vec2 footprintOf(vec2 code, bool ours) {
  return leastInQuad(ours ? code : vec2(63.0)) / 3.0 - 21.0 + frame.mipBias;
}

// Returns false if the sample is not this permutation's. It may then hold anything.
bool readSample(ivec2 place, vec4 atMiddleDepth) {
  uvec4 words = texelFetch(surfaces, place, 0);
  float depth = texelFetch(depths, place, 0).r;
  vec4 point = atMiddleDepth + pointPerDepth * (depth - 0.5);
  position = point.xyz / point.w;
  vertexColor = vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
  storedUvs[0] = uintBitsToFloat(words.xy);
  normalFields = unpackFields(words.z, NORMAL_BITS);
  tangentFields = unpackFields(words.w, TANGENT_BITS);
  vec2 size = vec2(int(tangentFields.z) & 63, int(tangentFields.z) >> 6);
  bool ours = depth < 1.0 && normalFields.z == material.number;
  footprints[0] = footprintOf(size, ours);
#ifdef WIDE_G_BUFFER
  uvec4 more = texelFetch(moreSurfaces, place, 0);
  uvec2 codes = (more.xz & 7u) | (more.yw & 7u) << 3;
  storedUvs[1] = uintBitsToFloat(more.xy);
  storedUvs[2] = uintBitsToFloat(more.zw);
  footprints[1] = footprintOf(vec2(codes.xx), ours);
  footprints[2] = footprintOf(vec2(codes.yy), ours);
  vertexColor = vec4(unpackHalf2x16(more.z), unpackHalf2x16(more.w));
#endif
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
