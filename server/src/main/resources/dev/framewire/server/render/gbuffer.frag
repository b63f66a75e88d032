// Keeps what deferred shading needs of a surface, in the layout of packing.glsl.
#include "surface.glsl"

layout(location = 0) out uvec4 outSurface;

#ifdef WIDE_G_BUFFER
layout(location = 1) out uvec4 outMore;

uvec2 packUv(vec2 uv) {
  vec2 size = sizeCode(max(abs(dFdx(uv)), abs(dFdy(uv))));
  uint code = uint(max(size.x, size.y));
  return (floatBitsToUint(uv) & ~7u) | uvec2(code & 7u, code >> 3);
}

void writeMore() {
  outMore = uvec4(0);
#if UV_SETS > 1
  outMore.xy = packUv(uvs[1]);
#endif
#if UV_SETS > 2
  outMore.zw = packUv(uvs[2]);
#elif defined(COLORS)
  outMore.zw = uvec2(packHalf2x16(vertexColor.rg), packHalf2x16(vertexColor.ba));
#endif
}
#endif

void main() {
#ifdef WIDE_G_BUFFER
  writeMore();
#endif
  vec3 normal = surfaceNormal(vec3(0.0));
  vec2 size = vec2(0.0);
#if UV_SETS > 0
  outSurface.xy = floatBitsToUint(uvs[0]);
  vec2 alongX = dFdx(uvs[0]);
  vec2 alongY = dFdy(uvs[0]);
  size = sizeCode(max(abs(alongX), abs(alongY)));
#elif defined(COLORS)
  outSurface.xy = uvec2(packHalf2x16(vertexColor.rg), packHalf2x16(vertexColor.ba));
#else
  outSurface.xy = uvec2(0);
#endif
  vec3 tangent = vec3(0.0);
#ifdef TANGENT_FRAME
  vec4 given = surfaceTangent(normal);
  tangent = vec3(directionCode(given.xyz, 63.0), given.w < 0.0);
#endif
  outSurface.z =
      packFields(vec4(directionCode(normal, 2047.0), material.number, tangent.z), NORMAL_BITS);
  outSurface.w = packFields(
      vec4(tangent.xy, size.x + 64.0 * size.y, sizeCode(vec2(curvature())).x), TANGENT_BITS);
  discardHoles(readBaseColor().a);
}
