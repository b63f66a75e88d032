// A point of a surface, as the rasteriser gives it. gbuffer.glsl is the same for deferred shading.
#define VARYING in
#include "varyings.glsl"

#define shadedPixel gl_FragCoord.xy

#define READ(map) texture(maps[map], uvs[UV_OF_MAP[map]], frame.mipBias)

// The normal of the side that the eye sees, before any normal map. It may have any length.
vec3 surfaceNormal(vec3 view) {
#if defined(POINTS) || defined(LINES)
  vec3 face = view;
  vec3 given = dot(vertexNormal, view) < 0.0 ? -vertexNormal : vertexNormal;
#else
  // Rows run down the picture, so this points to the eye.
  vec3 face = cross(dFdy(position), dFdx(position));
  vec3 given = gl_FrontFacing ? vertexNormal : -vertexNormal;
#endif
  return dot(given, given) > 1e-8 ? given : face;
}

// The square of the normal's change from one pixel to the next.
float curvature() {
  vec3 dx = dFdx(vertexNormal);
  vec3 dy = dFdy(vertexNormal);
  return dot(dx, dx) + dot(dy, dy);
}

#ifdef TANGENT_FRAME
// A tangent of any length, and the side of the bitangent as 1 or -1.
vec4 surfaceTangent(vec3 normal) {
#ifdef TANGENTS
  return gl_FrontFacing ? vertexTangent : -vertexTangent;
#else
  // From screen derivatives: Schueler 2013, "Normal Mapping Without Precomputed Tangents". In glTF,
  // a map's +Y is the way in which v falls.
  vec2 uvX = dFdx(uvs[TANGENT_UVS]);
  vec2 uvY = dFdy(uvs[TANGENT_UVS]);
  float turn = sign(uvX.x * uvY.y - uvY.x * uvX.y);
  vec3 alongU = (dFdx(position) * uvY.y - dFdy(position) * uvX.y) * (gl_FrontFacing ? turn : -turn);
  // The tangent times the bitangent is the face's normal, or its opposite in a mirrored map.
  float side = turn * dot(normal, cross(dFdy(position), dFdx(position)));
  return vec4(alongU, side < 0.0 ? -1.0 : 1.0);
#endif
}
#endif
