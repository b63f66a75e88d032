// Marks each pixel, in the depth buffer, with the permutation that is to shade it next.
#include "packing.glsl"

#ifdef CHOICE

layout(binding = 1) uniform sampler2D choices;

void main() {
  gl_FragDepth = markOf(floor(texelFetch(choices, ivec2(gl_FragCoord.xy), 0).CHOICE * 255.0 + 0.5));
}

#else

layout(binding = 14) uniform highp usampler2D surfaces;
layout(binding = 15) uniform sampler2D depths;

// The permutation of the first sample. If only others are covered, the pixel gets a mark of no permutation.
void main() {
  ivec2 corner = SCALE * ivec2(gl_FragCoord.xy);
  vec4 depth = SCALE > 1 ? depthsFrom(depths, corner) : texelFetch(depths, corner, 0).rrrr;
#ifdef LONE
  float number = LONE;
#else
  float number = unpackFields(texelFetch(surfaces, corner, 0).z, NORMAL_BITS).z;
#endif
  gl_FragDepth = markOf(depth.x < 1.0 ? number : any(lessThan(depth, vec4(1.0))) ? 128.0 : 0.0);
}

#endif
