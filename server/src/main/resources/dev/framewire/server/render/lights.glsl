// KHR_lights_punctual.
#include "transmission.glsl"

struct Light {
  // With w = 0, the direction to a distant light.
  vec4 place;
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

vec3 inFrame(vec3 direction, vec3 normal, vec3 grain) {
  vec3 across = unit(cross(normal, grain));
  return vec3(dot(direction, cross(across, normal)), dot(direction, across),
      saturate(dot(direction, normal)));
}

// A light has no size, so a perfect mirror would never show it.
float lightAlpha(float roughness) {
  return max(square(roughness), 0.002);
}

// The BRDF times the cosine, for the base and the sheen.
vec3 baseResponse(Layers s, vec3 light, vec3 grain) {
  vec3 v = inFrame(s.view, s.normal, grain);
  vec3 l = inFrame(light, s.normal, grain);
  vec3 halfway = unit(s.view + light);
  vec3 reflected = fresnel(s.f0, s.f90, dot(halfway, s.view));
  vec2 alpha = vec2(lightAlpha(s.roughness));
#ifdef ANISOTROPY
  alpha.x = mix(alpha.x, 1.0, square(s.anisotropy));
#endif
  vec3 body = s.diffuse * l.z / PI;
#ifdef DIFFUSE_TRANSMISSION
  vec3 behind = s.diffuseTransmissionColor * transmittance(s) * saturate(-dot(light, s.normal)) / PI;
  body = mix(body, behind, s.diffuseTransmission);
#endif
#ifdef TRANSMISSION
  vec3 mirrored = inFrame(reflect(light, s.normal), s.normal, grain);
  float through = ggx(v, mirrored, vec2(lightAlpha(refractedRoughness(s)))) * mirrored.z;
  body = mix(body, s.diffuse * transmittance(s) * through, s.transmission);
#endif
  vec3 color = body * (1.0 - (l.z > 0.0 ? largest(reflected) : 0.0))
      + reflected * ggx(v, l, alpha) * l.z;
#ifdef SHEEN
  color *= 1.0 - largest(s.sheen) * sheenAlbedo(s.facing, s.sheenRoughness);
  color += s.sheen * charlie(s.sheenRoughness, dot(s.normal, halfway), s.facing, l.z) * l.z;
#endif
  return color;
}

// Adds every light, to the base and to the clear coat before its Fresnel term. There is at least one.
void addLights(Layers s, inout vec3 base, inout vec3 coat) {
#ifdef ANISOTROPY
  vec3 grain = s.grain + vec3(1e-5, 2e-5, 3e-5);
#else
  vec3 grain = s.normal.zxy * vec3(1.0, -0.7, 0.4);
#endif
  int i = 0;
  do {
    vec3 toLight = lights[i].place.xyz - position * lights[i].place.w;
    vec3 light = unit(toLight);
    float distance2 = mix(1.0, dot(toLight, toLight) * square(frame.worldPerStage), lights[i].place.w);
    float reach = saturate(1.0 - square(distance2 * square(lights[i].inverseRange)));
    float cone = saturate(dot(lights[i].axis, -light) * lights[i].coneScale + lights[i].coneOffset);
    vec3 arriving = lights[i].intensity * (reach * square(cone) / max(distance2, 1e-12));
    base += arriving * baseResponse(s, light, grain);
#ifdef CLEARCOAT
    vec3 l = inFrame(light, s.clearcoatNormal, grain);
    vec3 v = inFrame(s.view, s.clearcoatNormal, grain);
    coat += arriving * ggx(v, l, vec2(lightAlpha(s.clearcoatRoughness))) * l.z;
#endif
  } while (++i < int(lightCount));
}
