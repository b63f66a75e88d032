#include "math.glsl"
#include "frame.glsl"

// Octahedral maps in a row, each blurred for a higher roughness; see PrefilteredEnvironment.java.
layout(binding = 0) uniform sampler2D reflections;

vec3 reflectionLevel(vec2 uv, int level) {
  int full = int(frame.environmentSize);
  int size = max(full >> level, 32);
  int left = 2 * full - ((2 * full) >> level) + 32 * level;
  // The outer texels lie on the map's folds, so filtering needs no border.
  vec2 texel = uv * float(size - 1) + vec2(float(left) + 0.5, 0.5);
  return textureLod(reflections, texel / vec2(2 * full + 256, full), 0.0).rgb;
}

vec2 environmentUv(vec3 direction) {
  direction.xz = frame.environmentCos * direction.xz + frame.environmentSin * vec2(-direction.z, direction.x);
  return toOctahedron(direction) * 0.5 + 0.5;
}

vec3 radiance(vec3 direction, float roughness) {
  vec2 uv = environmentUv(direction);
  float level = min(roughness * (10.5 - 3.5 * roughness), 6.999);
  return frame.environmentIntensity
      * mix(reflectionLevel(uv, int(level)), reflectionLevel(uv, int(level) + 1), fract(level));
}

// Irradiance divided by pi. The roughest level's lobe is a cosine, so it serves for this too.
vec3 irradiance(vec3 normal) {
  return frame.environmentIntensity * reflectionLevel(environmentUv(normal), 7);
}

// A rough lobe leans from the mirror direction to the normal. Lagarde and de Rousiers 2014, "Moving
// Frostbite to Physically Based Rendering".
vec3 lobeDirection(vec3 view, vec3 normal, float roughness) {
  return mix(reflect(-view, normal), normal, square(square(roughness)));
}
