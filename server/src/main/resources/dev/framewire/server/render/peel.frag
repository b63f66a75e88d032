// Finds the depth of the nearest surface behind the last layer. With SOLID, it keeps instead the
// texels that hide all behind them. DepthPeeling.java has the method.
#include "surface.glsl"

#ifndef SOLID
layout(binding = 24) uniform sampler2D opaqueDepths;
layout(binding = 25) uniform sampler2D lastLayer;
#endif

void main() {
  float alpha = readBaseColor().a;
  float coverage = material.alphaCutoff < 0.0 ? alpha : 1.0;
#ifdef SOLID
  bool kept = coverage > 0.998;
#else
  ivec2 place = ivec2(gl_FragCoord.xy);
  bool kept = coverage > 0.002 && gl_FragCoord.z > texelFetch(lastLayer, place, 0).r
      && gl_FragCoord.z < texelFetch(opaqueDepths, place, 0).r;
#endif
#ifdef FRONT_FACES
  kept = kept && gl_FrontFacing;
#endif
  discardHoles(alpha);
  if (!kept) {
    discard;
  }
}
