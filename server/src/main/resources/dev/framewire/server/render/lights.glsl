// KHR_lights_punctual.
#include "transmission.glsl"
#ifdef SHADOW_TAPS
#include "lighting/shadow_maps.glsl"
#endif

struct Light {
  // With w = 0, the direction to a directional light.
  vec4 position;
  vec3 intensity;
  float inverseRange;
  vec3 axis;
  float coneScale;
  float coneOffset;
};

layout(std140, binding = 2) uniform Lights {
  float lightCount;
  Light lights[64];
};

vec3 toTangentSpace(vec3 direction, vec3 normal, vec3 tangent) {
  vec3 across = unit(cross(normal, tangent));
  return vec3(dot(direction, cross(across, normal)), dot(direction, across),
      saturate(dot(direction, normal)));
}

// A light has no size, so a perfect mirror would never show it.
float lightAlpha(float roughness) {
  return max(square(roughness), 0.002);
}

// The BRDF times the cosine, for the base and the sheen.
vec3 baseBrdf(Layers s, vec3 light, vec3 tangent) {
  vec3 v = toTangentSpace(s.view, s.normal, tangent);
  vec3 l = toTangentSpace(light, s.normal, tangent);
  vec3 halfway = unit(s.view + light);
  vec3 reflected = fresnel(s.f0, s.f90, dot(halfway, s.view));
  vec2 alpha = vec2(lightAlpha(s.roughness));
#ifdef ANISOTROPY
  alpha.x = mix(alpha.x, 1.0, square(s.anisotropy));
#endif
  vec3 diffuse = s.diffuse * l.z / PI;
#ifdef DIFFUSE_TRANSMISSION
  vec3 behind = s.diffuseTransmissionColor * transmittance(s) * saturate(-dot(light, s.normal)) / PI;
  diffuse = mix(diffuse, behind, s.diffuseTransmission);
#endif
#ifdef TRANSMISSION
  vec3 mirrored = toTangentSpace(reflect(light, s.normal), s.normal, tangent);
  float through = ggx(v, mirrored, vec2(lightAlpha(refractedRoughness(s)))) * mirrored.z;
  diffuse = mix(diffuse, s.diffuse * transmittance(s) * through, s.transmission);
#endif
  vec3 color = diffuse * (1.0 - (l.z > 0.0 ? largest(reflected) : 0.0))
      + reflected * ggx(v, l, alpha) * l.z;
#ifdef SHEEN
  color *= 1.0 - largest(s.sheen) * sheenAlbedo(s.nDotV, s.sheenRoughness);
  color += s.sheen * charlie(s.sheenRoughness, dot(s.normal, halfway), s.nDotV, l.z) * l.z;
#endif
  return color;
}

// Adds every light, to the base and to the clear coat before its Fresnel term. There is at least one.
void addLights(Layers s, inout vec3 base, inout vec3 coat) {
#ifdef ANISOTROPY
  vec3 tangent = s.anisotropyTangent + vec3(1e-5, 2e-5, 3e-5);
#else
  vec3 tangent = s.normal.zxy * vec3(1.0, -0.7, 0.4);
#endif
  int i = 0;
  do {
    vec3 toLight = lights[i].position.xyz - position * lights[i].position.w;
    vec3 light = unit(toLight);
    float distance2 = mix(1.0, dot(toLight, toLight) * square(frame.worldPerUnit), lights[i].position.w);
    float window = saturate(1.0 - square(distance2 * square(lights[i].inverseRange)));
    float cone = saturate(dot(lights[i].axis, -light) * lights[i].coneScale + lights[i].coneOffset);
    vec3 illuminance = lights[i].intensity * (window * square(cone) / max(distance2, 1e-12));
#ifdef SHADOW_TAPS
    if (i < int(shadowCount) && window * cone > 0.0) {
      illuminance *= lightVisibility(i, position, s.geometricNormal, light);
    }
#endif
    base += illuminance * baseBrdf(s, light, tangent);
#ifdef CLEARCOAT
    vec3 l = toTangentSpace(light, s.clearcoatNormal, tangent);
    vec3 v = toTangentSpace(s.view, s.clearcoatNormal, tangent);
    coat += illuminance * ggx(v, l, vec2(lightAlpha(s.clearcoatRoughness))) * l.z;
#endif
  } while (++i < int(lightCount));
}
