#include "math.glsl"

// From linear light to linear display values in [0, 1].
#if defined(TONE_NEUTRAL)

// The Khronos PBR Neutral Tone Mapper specification.
vec3 toneMap(vec3 color) {
  const float KNEE = 0.76;
  const float DESATURATION = 0.15;
  float darkest = min(min(color.r, 0.08), min(color.g, color.b));
  color -= darkest - 6.25 * darkest * darkest;
  float peak = max(largest(color), KNEE);
  float compressed = 1.0 - square(1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
  float kept = 1.0 / (DESATURATION * (peak - compressed) + 1.0);
  return clamp(mix(vec3(compressed), color * (compressed / peak), kept), 0.0, 1.0);
}

#elif defined(TONE_ACES)

// Stephen Hill's fit of the ACES reference rendering and output transforms.
vec3 toneMap(vec3 color) {
  const mat3 TO_RENDERING = mat3(
      0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
  const mat3 TO_DISPLAY = mat3(
      1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
  vec3 v = TO_RENDERING * (color / 0.6);
  v = (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.432951) + 0.238081);
  return clamp(TO_DISPLAY * v, 0.0, 1.0);
}

#else

vec3 toneMap(vec3 color) {
  return clamp(color, 0.0, 1.0);
}

#endif
