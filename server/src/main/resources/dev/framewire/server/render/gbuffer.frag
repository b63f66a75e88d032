// Keeps what deferred shading needs of a surface, in the layout of packing.glsl.
#include "surface.glsl"

layout(location = 0) out uvec4 outSurface;

void main() {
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
