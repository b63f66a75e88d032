// The depth, id and object channels of a surface, all at once. Zero means that there is none.
#include "surface.glsl"

layout(location = 0) out uvec4 outLabels;

void main() {
  float depth = dot(frame.depthPlane, vec4(position, 1.0)) * frame.worldPerUnit;
  outLabels = uvec4(floatBitsToUint(max(depth, 1e-37)), uvec2(instance), 0u);
  discardHoles(readBaseColor().a);
}
