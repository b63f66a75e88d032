// The inputs of a pass that reads a drawn scene, after canvas.vert.
#include "canvas_fields.glsl"
#include "color.glsl"
#include "packing.glsl"

in vec2 ndc;
#flat in Canvas canvas
layout(location = 0) out vec4 outColor;

#ifdef MULTISAMPLED
layout(binding = 0) uniform highp sampler2DMS scene;

vec4 sceneSample(ivec2 pixel, int i) {
  return texelFetch(scene, pixel, i);
}
#else
layout(binding = 0) uniform sampler2D scene;

vec4 sceneSample(ivec2 pixel, int i) {
  return texelFetch(scene, SAMPLES == 1 ? pixel : pixel * 2 + ivec2(i & 1, i >> 1), 0);
}
#endif

#ifdef SKYBOX
layout(binding = 1) uniform sampler2D panorama;

vec3 sky() {
  vec3 ray = unit(canvas.rays * vec3(ndc, 1.0));
  float around = length(ray.xz) > 1e-6 ? atan(ray.z, ray.x) : 0.0;
  vec2 uv = vec2(around / (2.0 * PI) + 0.5, atan(length(ray.xz), ray.y) / PI);
  return min(textureLod(panorama, uv, 0.0).rgb * canvas.exposure, BRIGHTEST);
}
#endif
