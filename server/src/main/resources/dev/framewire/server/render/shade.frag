// The colour of a surface: exposed linear light with premultiplied alpha.
#include "shading.glsl"

layout(location = 0) out vec4 outColor;

#ifdef TAIL
layout(binding = 24) uniform sampler2D opaqueDepths;
#endif

void main() {
  vec4 base = readBaseColor();
#ifdef UNLIT
  vec3 color = base.rgb + readEmission();
#else
  vec3 color = shade(base.rgb);
#endif
  float alpha = material.alphaCutoff < 0.0 ? saturate(base.a) : 1.0;
#ifdef TAIL
  // An optical depth, which tail.frag turns back once they are added up.
  bool hidden = gl_FragCoord.z >= texelFetch(opaqueDepths, ivec2(gl_FragCoord.xy), 0).r;
  alpha = hidden ? 0.0 : -log(1.0 - min(alpha, 0.998));
#endif
  outColor = vec4(clamp(color * frame.exposure, 0.0, BRIGHTEST) * alpha, alpha);
  discardHoles(base.a);
}
