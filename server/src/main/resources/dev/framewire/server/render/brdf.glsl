#include "math.glsl"

// Schlick 1994, "An Inexpensive BRDF Model for Physically-based Rendering".
float schlickWeight(float cosine) {
  float x = saturate(1.0 - cosine);
  return square(square(x)) * x;
}

vec3 fresnel(vec3 f0, float f90, float cosine) {
  return mix(f0, vec3(f90), schlickWeight(cosine));
}

// The GGX distribution (Walter et al. 2007) times height-correlated Smith visibility (Heitz 2014).
// Directions are in the tangent frame, and alpha is the roughness along its x and y.
float ggx(vec3 view, vec3 light, vec2 alpha) {
  vec3 slope = unit(view + light) / vec3(alpha, 1.0);
  float distribution = 1.0 / (PI * alpha.x * alpha.y * max(square(dot(slope, slope)), 1e-12));
  vec3 stretch = vec3(alpha, 1.0);
  float masking = light.z * length(view * stretch) + view.z * length(light * stretch);
  return distribution * 0.5 / max(masking, 1e-5);
}

// The Charlie distribution (Estevez and Kulla 2017) times the visibility of Neubelt and Pettineo 2013.
float charlie(float roughness, float nh, float nv, float nl) {
  float power = 1.0 / square(roughness);
  float distribution = (2.0 + power) * pow(max(1.0 - nh * nh, 1e-6), 0.5 * power) / (2.0 * PI);
  return distribution / max(4.0 * (nl + nv - nl * nv), 1e-4);
}

// A quadratic in x and y. The two functions below are least-squares fits with these.
float quadratic(float x, float y, vec3 linear, vec3 second) {
  return dot(linear, vec3(1.0, x, y)) + dot(second, vec3(x * y, x * x, y * y));
}

// What GGX reflects of uniform light, as factors of f0 and f90: the split sum of Karis 2013, "Real
// Shading in Unreal Engine 4". Within 0.02 of the integral, away from grazing angles.
vec2 ggxAlbedo(float x, float roughness) {
  float y = square(roughness);
  float lost = y * quadratic(x, y, vec3(2.2156, -1.3607, -10.6425), vec3(47.6044, -3.8910, 15.2594))
      / quadratic(x, y, vec3(1.0, 2.2894, -4.8790), vec3(14.3419, 12.1714, 45.5711));
  float edge = quadratic(x, y, vec3(0.9165, -2.2468, 0.1906), vec3(-0.1705, 1.3653, -0.0666))
      / quadratic(x, y, vec3(1.0, 0.4033, 9.6553), vec3(-17.0406, 11.3627, 38.4757));
  edge = max(edge, 0.0);
  return vec2(saturate(1.0 - max(lost, 0.0) - edge), edge);
}

// What charlie() reflects of uniform light.
float sheenAlbedo(float x, float y) {
  return saturate(quadratic(x, y, vec3(0.8791, -4.4847, 7.5075), vec3(-11.0483, 4.0476, 13.6684))
      / quadratic(x, y, vec3(1.0, -0.0434, -1.6895), vec3(2.5854, 29.2094, 43.0616)));
}
