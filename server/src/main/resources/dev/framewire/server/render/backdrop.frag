// Copies the scene that transmissive surfaces show, with what lies behind the scene, in linear light.
#include "canvas.glsl"

void main() {
  receive_canvas();
  vec4 color = vec4(0.0);
  for (int i = 0; i < SAMPLES; i++) {
    color += sceneSample(ivec2(gl_FragCoord.xy), i) / float(SAMPLES);
  }
#if defined(OVERLAY)
  vec4 behind = vec4(0.0);
#elif defined(SKYBOX)
  vec4 behind = vec4(sky(), 1.0);
#else
  vec4 behind = vec4(fromSrgb(canvas.background.rgb), canvas.background.a);
#endif
  outColor = color + behind * (1.0 - color.a);
}
