// The light that leaves a lit surface for the eye.
#include "transmission.glsl"
#ifdef LIGHTS
#include "lights.glsl"
#endif
#if MAPS == 0 && !defined(POINTS) && !defined(LINES)
#define UNTEXTURED
#endif
#if defined(SHADOWED) || (defined(CAVITY) && defined(UNTEXTURED))
#define OCCLUDED
#include "lighting/occlusion.glsl"
#endif
#if defined(STUDIO) && defined(UNTEXTURED) && !defined(TRANSMISSION)
#define STUDIO_CONTRAST
#endif

// The share of the environment's light that reaches a surface, and the light that occluders bounce.
struct Occlusion {
  vec3 diffuse;
  float specular;
  vec3 bounce;
};

Occlusion readOcclusion(Layers s, vec3 ambient) {
#ifdef OCCLUDED
  // What blocks the light is taken to be of this surface's colour, and to pass some of it on:
  // Jimenez et al. 2016, "Practical Realtime Strategies for Accurate Indirect Occlusion".
  vec2 visible = environmentVisibility(position, s.geometricNormal);
  vec3 albedo = 0.85 * min(s.diffuse + s.f0, 1.0);
#ifdef STUDIO_CONTRAST
  albedo *= 0.4;
#endif
  vec3 diffuse = min(visible.x / (1.0 - albedo * (1.0 - visible.x)), s.occlusion);
  return Occlusion(diffuse, min(visible.y, s.occlusion), albedo * diffuse * ambient);
#else
  return Occlusion(vec3(s.occlusion), s.occlusion, vec3(0.0));
#endif
}

vec3 reflection(Occlusion occlusion, vec3 view, vec3 normal, float roughness) {
  return mix(occlusion.bounce, radiance(lobeDirection(view, normal, roughness), roughness),
      occlusion.specular);
}

// Stretches reflections along the anisotropy: McAuley 2015, "Rendering the World of Far Cry 4".
vec3 reflectingNormal(Layers s) {
#ifdef ANISOTROPY
  vec3 across = unit(cross(s.geometricNormal, s.anisotropyTangent));
  vec3 bent = unit(cross(cross(across, s.view), across));
  return unit(mix(bent, s.normal, square(square(1.0 - s.anisotropy * (1.0 - s.roughness)))));
#else
  return s.normal;
#endif
}

// Fdez-Aguera 2019, "A Multiple-Scattering Microfacet Model for Real-Time Image-based Lighting".
vec3 baseLayer(Layers s, Occlusion occlusion, vec3 ambient) {
  vec2 albedo = ggxAlbedo(s.nDotV, s.roughness);
  vec3 singleScatter = s.f0 * albedo.x + s.f90 * albedo.y;
  float lost = 1.0 - albedo.x - albedo.y;
  vec3 average = mix(s.f0, vec3(s.f90), 1.0 / 21.0);
  vec3 multiScatter = singleScatter * average * lost / (1.0 - average * lost);

  vec3 diffuse = s.diffuse * ambient * occlusion.diffuse;
#ifdef DIFFUSE_TRANSMISSION
  vec3 behind = s.diffuseTransmissionColor * transmittance(s) * irradiance(-s.normal);
  diffuse = mix(diffuse, behind * s.occlusion, s.diffuseTransmission);
#endif
#ifdef TRANSMISSION
  diffuse = mix(diffuse, s.diffuse * transmittance(s) * transmittedLight(s), s.transmission);
#endif
  return diffuse * saturate(1.0 - largest(singleScatter + multiScatter))
      + multiScatter * ambient * occlusion.diffuse
      + singleScatter * reflection(occlusion, s.view, reflectingNormal(s), s.roughness);
}

// A photographer shows a white part against a white page by keeping it below paper white, and by
// putting black cards beside it, which darken its outline. Darker colours need neither.
float studioContrast(Layers s) {
  float pale = smoothstep(0.45, 1.0, dot(s.diffuse, vec3(0.2126, 0.7152, 0.0722)));
  return 1.0 - pale * (0.25 + 0.2 * square(1.0 - s.nDotV));
}

vec3 shade(vec3 baseColor) {
  Layers s = readLayers(baseColor);
  vec3 ambient = irradiance(s.normal);
#ifdef STUDIO_CONTRAST
  ambient *= studioContrast(s);
#endif
  Occlusion occlusion = readOcclusion(s, ambient);
  vec3 color = baseLayer(s, occlusion, ambient);
#ifdef SHEEN
  float sheen = sheenAlbedo(s.nDotV, s.sheenRoughness);
  color *= 1.0 - largest(s.sheen) * sheen;
  color += s.sheen * sheen * reflection(occlusion, s.view, s.normal, s.sheenRoughness);
#endif
  vec3 coat = vec3(0.0);
#ifdef LIGHTS
  addLights(s, color, coat);
#endif
  color += readEmission();
#ifdef CLEARCOAT
  float coatNDotV = clamp(dot(s.clearcoatNormal, s.view), 1e-3, 1.0);
  coat += reflection(occlusion, s.view, s.clearcoatNormal, s.clearcoatRoughness);
  color = mix(color, coat, s.clearcoat * dot(ggxAlbedo(coatNDotV, s.clearcoatRoughness), vec2(0.04, 1.0)));
#endif
  return color;
}
