// From the scene's samples to the picture. TO_SUM adds one pass of many to a sum, and FROM_SUM
// makes the picture from that.
#include "canvas.glsl"
#include "tone_mapping.glsl"

#ifdef LAYERS
layout(binding = 2) uniform sampler2D under;
layout(binding = 3) uniform sampler2D over;
#endif

// The model as premultiplied sRGB. Each sample is tone-mapped by itself, or one bright one would
// fill its pixel and the edge would be jagged. Roots are averaged, as they are close to sRGB.
vec4 model(ivec2 pixel) {
#if defined(FROM_NOTHING)
  return vec4(0.0);
#elif defined(FROM_SUM)
  return sceneSample(pixel, 0) / canvas.count;
#else
  vec4 sum = vec4(0.0);
  for (int i = 0; i < SAMPLES; i++) {
    vec4 light = sceneSample(pixel, i);
    sum += vec4(sqrt(toneMap(light.rgb / max(light.a, 1e-6))), 1.0) * light.a;
  }
  vec3 root = sum.rgb / max(sum.a, 1e-6);
  return vec4(toSrgb(root * root), 1.0) * (sum.a / float(SAMPLES));
#endif
}

vec4 inFrontOf(vec4 front, vec4 back) {
  return front + back * (1.0 - front.a);
}

void main() {
#ifdef TO_SUM
  outColor = model(ivec2(gl_FragCoord.xy));
#else
  vec2 place = gl_FragCoord.xy - canvas.sceneOrigin;
  vec2 inside = clamp(place, vec2(0.5), canvas.sceneSize - 0.5);
  vec4 color = distance(place, inside) < 0.5 ? model(ivec2(inside)) : vec4(0.0);
#ifdef LAYERS
  color = inFrontOf(color, texelFetch(under, ivec2(gl_FragCoord.xy), 0));
  color = inFrontOf(texelFetch(over, ivec2(gl_FragCoord.xy), 0), color);
#endif
#ifdef SKYBOX
  color = inFrontOf(color, vec4(toSrgb(toneMap(sky())), 1.0));
#else
  color = inFrontOf(color, canvas.background);
#endif
  outColor = color.a < 0.5 / 255.0 ? vec4(0.0) : vec4(color.rgb / color.a, color.a);
#endif
}
