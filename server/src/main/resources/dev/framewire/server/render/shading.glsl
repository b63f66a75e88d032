// The light that leaves a lit surface for the eye.
#include "transmission.glsl"
#ifdef LIGHTS
#include "lights.glsl"
#endif
#ifdef SHADOWED
#include "shadowing.glsl"
#endif

// How much of the environment a surface gets, and what it reflects in place of the rest.
struct Shelter {
  vec3 diffuse;
  float specular;
  vec3 fill;
};

Shelter shelterOf(Layers s, vec3 ambient) {
#ifdef SHADOWED
  // What blocks the light is taken to be of this surface's colour, and to pass some of it on:
  // Jimenez et al. 2016, "Practical Realtime Strategies for Accurate Indirect Occlusion".
  vec2 open = unshadowed(position, s.geometry);
  vec3 albedo = 0.85 * min(s.diffuse + s.f0, 1.0);
  vec3 diffuse = min(open.x / (1.0 - albedo * (1.0 - open.x)), s.occlusion);
  return Shelter(diffuse, min(open.y, s.occlusion), albedo * diffuse * ambient);
#else
  return Shelter(vec3(s.occlusion), s.occlusion, vec3(0.0));
#endif
}

vec3 reflection(Shelter shelter, vec3 view, vec3 normal, float roughness) {
  return mix(shelter.fill, radiance(lobeDirection(view, normal, roughness), roughness),
      shelter.specular);
}

// Stretches reflections across the grain: McAuley 2015, "Rendering the World of Far Cry 4".
vec3 reflectingNormal(Layers s) {
#ifdef ANISOTROPY
  vec3 across = unit(cross(s.geometry, s.grain));
  vec3 bent = unit(cross(cross(across, s.view), across));
  return unit(mix(bent, s.normal, square(square(1.0 - s.anisotropy * (1.0 - s.roughness)))));
#else
  return s.normal;
#endif
}

// Fdez-Aguera 2019, "A Multiple-Scattering Microfacet Model for Real-Time Image-based Lighting".
vec3 baseLayer(Layers s, Shelter shelter, vec3 ambient) {
  vec2 albedo = ggxAlbedo(s.facing, s.roughness);
  vec3 once = s.f0 * albedo.x + s.f90 * albedo.y;
  float lost = 1.0 - albedo.x - albedo.y;
  vec3 average = mix(s.f0, vec3(s.f90), 1.0 / 21.0);
  vec3 again = once * average * lost / (1.0 - average * lost);

  vec3 body = s.diffuse * ambient * shelter.diffuse;
#ifdef DIFFUSE_TRANSMISSION
  vec3 behind = s.diffuseTransmissionColor * transmittance(s) * irradiance(-s.normal);
  body = mix(body, behind * s.occlusion, s.diffuseTransmission);
#endif
#ifdef TRANSMISSION
  body = mix(body, s.diffuse * transmittance(s) * seenThrough(s), s.transmission);
#endif
  return body * saturate(1.0 - largest(once + again))
      + again * ambient * shelter.diffuse
      + once * reflection(shelter, s.view, reflectingNormal(s), s.roughness);
}

vec3 shade(vec3 baseColor) {
  Layers s = readLayers(baseColor);
  vec3 ambient = irradiance(s.normal);
  Shelter shelter = shelterOf(s, ambient);
  vec3 color = baseLayer(s, shelter, ambient);
#ifdef SHEEN
  float sheen = sheenAlbedo(s.facing, s.sheenRoughness);
  color *= 1.0 - largest(s.sheen) * sheen;
  color += s.sheen * sheen * reflection(shelter, s.view, s.normal, s.sheenRoughness);
#endif
  vec3 coat = vec3(0.0);
#ifdef LIGHTS
  addLights(s, color, coat);
#endif
  color += readEmission();
#ifdef CLEARCOAT
  float facing = clamp(dot(s.clearcoatNormal, s.view), 1e-3, 1.0);
  coat += reflection(shelter, s.view, s.clearcoatNormal, s.clearcoatRoughness);
  color = mix(color, coat, s.clearcoat * dot(ggxAlbedo(facing, s.clearcoatRoughness), vec2(0.04, 1.0)));
#endif
  return color;
}
