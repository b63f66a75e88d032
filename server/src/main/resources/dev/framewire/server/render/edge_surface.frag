// What edges.frag compares between samples: the normal, the depth and the part.
#include "surface.glsl"

layout(location = 0) out uvec4 outSurface;

void main() {
  vec2 normal = toOctahedron(geometryNormal(towardEye()));
  float depth = dot(frame.depthPlane, vec4(position, 1.0));
  outSurface = uvec4(packSnorm2x16(normal), floatBitsToUint(depth), uint(instance.x), 0u);
  discardHoles(readBaseColor().a);
}
