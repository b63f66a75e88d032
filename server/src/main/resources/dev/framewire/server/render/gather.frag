// Makes a pixel's sum, as packing.glsl describes it, from its samples in the scene.
#include "canvas.glsl"

void main() {
  receive_canvas();
  ivec2 pixel = ivec2(gl_FragCoord.xy);
#if defined(LINEAR)
  // A plain mean, scaled at once so that it cannot overflow a half float.
  outColor = vec4(0.0);
  for (int i = 0; i < SAMPLES; i++) {
    outColor += sceneSample(pixel, i) * (canvas.share / float(SAMPLES));
  }
#elif defined(SUMMED)
  outColor = texelFetch(scene, pixel, 0);
#else
  outColor = vec4(0.0);
  for (int i = 0; i < SAMPLES; i++) {
    vec4 light = sceneSample(pixel, i);
    outColor += vec4(compressed(light.rgb / max(light.a, 1e-6)), 1.0) * (light.a / float(SAMPLES));
  }
#endif
}
