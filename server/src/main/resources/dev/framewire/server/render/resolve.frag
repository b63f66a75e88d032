// From the sums of the scene's pixels to the picture.
#include "canvas.glsl"
#include "tone_mapping.glsl"

#ifdef LAYERS
layout(binding = 2) uniform sampler2D under;
layout(binding = 3) uniform sampler2D over;
#endif

vec4 sumAt(vec2 place) {
  return texelFetch(scene, ivec2(clamp(place, vec2(0.5), canvas.sceneSize - 0.5)), 0);
}

// The model as premultiplied sRGB.
vec4 model(vec2 place) {
#ifdef NO_MODEL
  return vec4(0.0);
#else
  vec4 sum = sumAt(place);
#ifdef FILTERED
  // A box leaves stairs on edges, so the filter is a little wider than the pixel. Bilinear taps would
  // round differently in targets of different sizes.
  const vec2 STEP = vec2(1.0, 0.0);
  sum = 0.6 * sum + 0.1 * (sumAt(place - STEP) + sumAt(place + STEP)
      + sumAt(place - STEP.yx) + sumAt(place + STEP.yx));
#endif
  bool inside = all(greaterThan(place, vec2(0.0))) && all(lessThan(place, canvas.sceneSize));
  return inside ? vec4(toSrgb(toneMap(lightOfSum(sum))), 1.0) * (sum.a * canvas.share) : vec4(0.0);
#endif
}

vec4 inFrontOf(vec4 front, vec4 back) {
  return front + back * (1.0 - front.a);
}

void main() {
  vec4 color = model(gl_FragCoord.xy - canvas.sceneOrigin);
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
}
