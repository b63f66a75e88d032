// Reads a material at one fragment. MaterialTextures.java defines, for each slot that has a texture, its index
// in `maps`. Slots that share a texture share the read.
#include "color.glsl"
#include "frame.glsl"
#include "material.glsl"
#include "packing.glsl"

#if MAPS > 0
layout(binding = 4) uniform sampler2D maps[MAPS];
const int UV_OF_MAP[MAPS] = int[](MAP_UV_SETS);
#endif

#if defined(TANGENTS) || defined(TANGENT_UVS)
#define TANGENT_FRAME
#endif

#if UV_SETS > 1 || (UV_SETS > 0 && defined(COLORS))
#define WIDE_G_BUFFER
#endif

#ifdef HANDED_OVER
#include "gbuffer.glsl"
#else
#include "interpolated.glsl"
#endif

#define READ_COLOR(map) decoded(READ(map), map)

vec4 decoded(vec4 texel, int map) {
  bool encoded = ((int(material.encodedMaps) >> map) & 1) != 0;
  return vec4(mix(texel.rgb, fromSrgb(texel.rgb), bvec3(encoded)), texel.a);
}

vec3 towardEye() {
  return unit(frame.eye.xyz - position * frame.eye.w);
}

vec4 readBaseColor() {
  vec4 color = material.baseColor;
#ifdef BASE_COLOR_MAP
  color *= READ_COLOR(BASE_COLOR_MAP);
#endif
#ifdef COLORS
  color *= vertexColor;
#endif
#ifdef OPACITY_MAP
  color.a *= mix(READ(OPACITY_MAP).r, READ(OPACITY_MAP).a, material.opacityInAlpha);
#endif
  return color;
}

// Call it last, as derivatives are undefined once a neighbour has been discarded.
void discardHoles(float alpha) {
#ifdef ALPHA_MASK
  if (alpha < (material.alphaCutoff < 0.0 ? frame.blendCutoff : material.alphaCutoff)) {
    discard;
  }
#endif
#ifdef SECTION
  if (dot(frame.sectionPlane, vec4(position, 1.0)) > 0.0) {
    discard;
  }
#endif
#ifdef POINTS
  if (length(gl_PointCoord - 0.5) > 0.52) {
    discard;
  }
#endif
}

float readRoughness() {
  float roughness = material.roughness;
#ifdef SPECULAR_GLOSSINESS
#ifdef SPECULAR_GLOSSINESS_MAP
  roughness *= READ(SPECULAR_GLOSSINESS_MAP).a;
#endif
  roughness = 1.0 - roughness;
#endif
#ifdef METALLIC_ROUGHNESS_MAP
  roughness *= READ(METALLIC_ROUGHNESS_MAP).g;
#endif
#ifdef ROUGHNESS_MAP
  roughness *= READ(ROUGHNESS_MAP).r;
#endif
  return saturate(roughness);
}

vec3 geometryNormal(vec3 view) {
  return unit(surfaceNormal(view));
}

#ifdef TANGENT_FRAME
mat3 tangentFrame(vec3 normal) {
  vec4 given = surfaceTangent(normal);
  vec3 tangent = unit(given.xyz - normal * dot(normal, given.xyz));
  return mat3(tangent, cross(normal, tangent) * given.w, normal);
}

vec3 mappedNormal(vec3 normal, vec3 texel, float scale) {
  vec3 local = (texel * 2.0 - 1.0) * vec3(scale, scale, 1.0);
  return unit(tangentFrame(normal) * local + normal * 1e-4);
}
#endif

vec3 shadingNormal(vec3 normal) {
#ifdef NORMAL_MAP
  return mappedNormal(normal, READ(NORMAL_MAP).rgb, material.normalScale);
#else
  return normal;
#endif
}

vec3 readEmission() {
#ifdef EMISSIVE_MAP
  return material.emissive * READ_COLOR(EMISSIVE_MAP).rgb;
#else
  return material.emissive;
#endif
}
