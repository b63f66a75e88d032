// What a surface is rather than its colour. With no WRITE_ definition, it writes only depth.
#include "surface.glsl"

layout(location = 0) out vec4 outData;

void main() {
  float depth = dot(frame.depthPlane, vec4(position, 1.0));
  float depthInRange = (depth - frame.near) / (frame.far - frame.near);
#if defined(WRITE_NORMAL)
  outData = vec4(shadingNormal(geometryNormal(towardEye())) * 0.5 + 0.5, 1.0);
#elif defined(WRITE_GUIDE)
  outData = vec4(toOctahedron(geometryNormal(towardEye())), readRoughness(), depthInRange);
#elif defined(WRITE_HEIGHTS)
  // Seen from below. The greatest of each is kept; the root spends the precision near the ground.
  float height = sqrt(saturate(depthInRange));
  outData = vec4(1.0 - height, height, 0.0, 1.0);
#else
  outData = vec4(0.0);
#endif
  discardHoles(readBaseColor().a);
}
