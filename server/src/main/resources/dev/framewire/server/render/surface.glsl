// Reads a material at one fragment. Look.java defines, for each slot that has a texture, its index
// in `maps`. Slots that share a texture share the read.
#include "color.glsl"
#include "frame.glsl"
#include "material.glsl"
#define VARYING in
#include "varyings.glsl"

#if MAPS > 0
layout(binding = 4) uniform sampler2D maps[MAPS];
const int UV_OF_MAP[MAPS] = int[](MAP_UV_SETS);
#endif

#define READ(map) texture(maps[map], uvs[UV_OF_MAP[map]], frame.mipBias)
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

// The normal of the side that the eye sees, before any normal map.
vec3 geometryNormal(vec3 view) {
#if defined(POINTS) || defined(LINES)
  vec3 face = view;
  vec3 given = dot(vertexNormal, view) < 0.0 ? -vertexNormal : vertexNormal;
#else
  vec3 face = cross(dFdx(position), dFdy(position));
  face = dot(face, view) < 0.0 ? -face : face;
  vec3 given = gl_FrontFacing ? vertexNormal : -vertexNormal;
#endif
  return unit(dot(given, given) > 1e-8 ? given : face);
}

#if defined(TANGENTS) || defined(TANGENT_MAP)
#define TANGENT_FRAME

mat3 tangentFrame(vec3 normal) {
#ifdef TANGENTS
  float side = gl_FrontFacing ? 1.0 : -1.0;
  vec3 tangent = unit(vertexTangent.xyz - normal * dot(normal, vertexTangent.xyz));
  return mat3(tangent * side, cross(normal, tangent) * vertexTangent.w, normal);
#else
  // From screen derivatives: Schueler 2013, "Normal Mapping Without Precomputed Tangents". In glTF,
  // a map's +Y is the way in which v falls.
  vec2 uvX = dFdx(uvs[UV_OF_MAP[TANGENT_MAP]]);
  vec2 uvY = dFdy(uvs[UV_OF_MAP[TANGENT_MAP]]);
  float side = sign(uvX.x * uvY.y - uvY.x * uvX.y) * (gl_FrontFacing ? 1.0 : -1.0);
  vec3 alongU = (dFdx(position) * uvY.y - dFdy(position) * uvX.y) * side;
  vec3 againstV = (dFdx(position) * uvY.x - dFdy(position) * uvX.x) * side;
  vec3 tangent = unit(alongU - normal * dot(normal, alongU));
  vec3 bitangent = cross(normal, tangent);
  return mat3(tangent, dot(bitangent, againstV) < 0.0 ? -bitangent : bitangent, normal);
#endif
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
