// The colour of a surface: exposed linear light with premultiplied alpha.
#include "shading.glsl"

layout(location = 0) out vec4 outColor;

void main() {
  vec4 base = readBaseColor();
#ifdef UNLIT
  vec3 color = base.rgb + readEmission();
#else
  vec3 color = shade(base.rgb);
#endif
  float alpha = material.alphaCutoff < 0.0 ? saturate(base.a) : 1.0;
  outColor = vec4(clamp(color * frame.exposure, 0.0, BRIGHTEST) * alpha, alpha);
  discardHoles(base.a);
}
