// From the sums of the scene's pixels to the picture: sRGB with straight alpha, or with LINEAR,
// premultiplied linear light.
#include "canvas.glsl"
#include "tone_mapping.glsl"

#ifdef LAYERS
layout(binding = 2) uniform sampler2D under;
layout(binding = 3) uniform sampler2D over;
#endif

#ifdef EDGES
layout(binding = 4) uniform sampler2D edges;
const vec3 EDGE_COLOR = vec3(0.08, 0.09, 0.1);
#endif

// From premultiplied sRGB to the picture's space.
vec4 fromDisplay(vec4 color) {
#ifdef LINEAR
  return vec4(fromSrgb(color.rgb / max(color.a, 1e-6)), 1.0) * color.a;
#else
  return color;
#endif
}

vec3 fromLight(vec3 light) {
#ifdef LINEAR
  return light;
#else
  return toSrgb(toneMap(light));
#endif
}

vec4 inFrontOf(vec4 front, vec4 back) {
  return front + back * (1.0 - front.a);
}

ivec2 texelAt(vec2 place) {
  return ivec2(clamp(place, vec2(0.5), canvas.sceneSize - 0.5));
}

// Bilinear taps would round differently in targets of different sizes, so the filters fetch texels.
vec4 sumAt(vec2 place) {
  return texelFetch(scene, texelAt(place), 0);
}

float difference(vec4 a, vec4 b) {
  vec4 apart = abs(a - b);
  return max(largest(apart.rgb), apart.a);
}

vec4 filteredSum(vec2 place) {
  const vec2 STEP = vec2(1.0, 0.0);
  vec4 centre = sumAt(place);
#if defined(FILTERED) && defined(FINE_DERIVATIVES)
  // Two of the neighbours are in this quad, and a derivative is far cheaper than a fetch.
  vec2 inward = vec2(1 - 2 * (ivec2(gl_FragCoord.xy) & 1));
  vec4 left = centre + dFdx(centre) * inward.x;
  vec4 right = sumAt(place - STEP * inward.x);
  vec4 above = centre + dFdy(centre) * inward.y;
  vec4 below = sumAt(place - STEP.yx * inward.y);
#elif defined(FILTERED) || defined(SMOOTH_EDGES)
  vec4 left = sumAt(place - STEP);
  vec4 right = sumAt(place + STEP);
  vec4 above = sumAt(place - STEP.yx);
  vec4 below = sumAt(place + STEP.yx);
#endif
#if defined(FILTERED)
  // A box leaves stairs on edges, so the filter is a little wider than the pixel.
  return 0.6 * centre + 0.1 * ((left + right) + (above + below));
#elif defined(SMOOTH_EDGES)
  // With one sample a pixel, blurs along each edge, after Lottes 2009, "FXAA".
  vec2 before = vec2(difference(left, centre), difference(above, centre));
  vec2 after = vec2(difference(right, centre), difference(below, centre));
  vec2 contrast = max(before, after);
  bool level = contrast.y > contrast.x;
  vec2 far = 2.0 * (level ? STEP : STEP.yx);
  vec4 along = 0.32 * centre + 0.2 * (level ? left + right : above + below)
      + 0.14 * (sumAt(place - far) + sumAt(place + far));
  vec4 around = 0.44 * centre + 0.14 * (left + right + above + below);
  float strongest = max(max(contrast.x, contrast.y), 1e-6);
  vec4 smoothed = mix(around, along, abs(contrast.x - contrast.y) / strongest);
  // What differs on both sides is fine detail, such as lettering, and not a step.
  vec2 both = min(before, after);
  float detail = max(both.x, both.y) / strongest;
  float strength = smoothstep(0.02, 0.08, strongest) * (1.0 - 0.8 * sqrt(detail));
#ifndef MOTION
  // A still draft shows a texture's texels exactly, so only its outline is smoothed.
  strength *= float(any(notEqual(vec4(left.a, right.a, above.a, below.a), centre.aaaa)));
#endif
  return mix(centre, smoothed, strength);
#else
  return centre;
#endif
}

// Premultiplied.
vec4 model(vec2 place) {
#ifdef NO_MODEL
  return vec4(0.0);
#else
  vec4 sum = filteredSum(place);
#ifdef LINEAR
  vec4 color = sum * canvas.share;
#else
  vec4 color = vec4(fromLight(lightOfSum(sum)), 1.0) * (sum.a * canvas.share);
#endif
#ifdef EDGES
  color = inFrontOf(fromDisplay(vec4(EDGE_COLOR, 1.0) * texelFetch(edges, texelAt(place), 0).r), color);
#endif
  bool inside = all(greaterThan(place, vec2(0.0))) && all(lessThan(place, canvas.sceneSize));
  return inside ? color : vec4(0.0);
#endif
}

void main() {
  receive_canvas();
  vec4 color = model(gl_FragCoord.xy - canvas.sceneOrigin);
#ifdef LAYERS
  color = inFrontOf(color, fromDisplay(texelFetch(under, ivec2(gl_FragCoord.xy), 0)));
  color = inFrontOf(fromDisplay(texelFetch(over, ivec2(gl_FragCoord.xy), 0)), color);
#endif
#ifdef SKYBOX
  color = inFrontOf(color, vec4(fromLight(sky()), 1.0));
#else
  color = inFrontOf(color, fromDisplay(canvas.background));
#endif
#ifdef LINEAR
  outColor = vec4(min(color.rgb, BRIGHTEST), min(color.a, 1.0));
#else
  outColor = color.a < 0.5 / 255.0 ? vec4(0.0) : vec4(color.rgb / color.a, color.a);
#endif
}
