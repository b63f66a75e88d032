// What the passes that read a drawn scene share; Compositor.java writes it.
#include "color.glsl"
#include "packing.glsl"

in vec2 ndc;
layout(location = 0) out vec4 outColor;

layout(std140, binding = 0) uniform Canvas {
  // Turns (ndc, 1) into the direction of a pixel's ray.
  mat3 rays;
  // Premultiplied.
  vec4 background;
  // The scene's target, in the pixels of this one.
  vec2 sceneOrigin;
  vec2 sceneSize;
  float exposure;
  // One over the passes that were added up.
  float share;
} canvas;

layout(binding = 0) uniform sampler2D scene;

vec4 sceneSample(ivec2 pixel, int i) {
  return texelFetch(scene, SAMPLES == 1 ? pixel : pixel * 2 + ivec2(i & 1, i >> 1), 0);
}

#ifdef SKYBOX
layout(binding = 1) uniform sampler2D panorama;

vec3 sky() {
  vec3 ray = unit(canvas.rays * vec3(ndc, 1.0));
  float around = length(ray.xz) > 1e-6 ? atan(ray.z, ray.x) : 0.0;
  vec2 uv = vec2(around / (2.0 * PI) + 0.5, atan(length(ray.xz), ray.y) / PI);
  return min(textureLod(panorama, uv, 0.0).rgb * canvas.exposure, BRIGHTEST);
}
#endif
