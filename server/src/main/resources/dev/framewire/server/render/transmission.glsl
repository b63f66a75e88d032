// Light that comes through a surface: KHR_materials_transmission, volume and dispersion.
#include "layers.glsl"
#include "environment.glsl"

// Beer and Lambert's law.
vec3 transmittance(Layers s) {
#ifdef VOLUME
  return exp(-material.absorption * s.thickness);
#else
  return vec3(1.0);
#endif
}

// A surface blurs less as its index nears that of air.
float refractedRoughness(Layers s) {
  return s.roughness * saturate(2.0 * material.ior - 2.0);
}

#ifdef TRANSMISSION

// The rest of the scene, exposed and premultiplied, with mip levels.
layout(binding = 1) uniform sampler2D backdrop;

vec4 backdropAlong(Layers s, vec3 ray) {
  vec4 exit = backdropFromRender * vec4(position + ray * s.thickness / frame.worldPerUnit, 1.0);
  return textureLod(backdrop, exit.xy / exit.w, frame.backdropLevels * refractedRoughness(s));
}

vec3 transmittedLight(Layers s) {
  vec3 ray = refract(-s.view, s.normal, 1.0 / material.ior);
  vec4 scene = backdropAlong(s, ray);
#ifdef DISPERSION
  float spread = (material.ior - 1.0) * 0.025 * material.dispersion;
  scene.r = backdropAlong(s, refract(-s.view, s.normal, 1.0 / max(material.ior - spread, 1.0))).r;
  scene.b = backdropAlong(s, refract(-s.view, s.normal, 1.0 / (material.ior + spread))).b;
#endif
  // Where the picture is transparent, renderers show anything from black to the whole environment.
  // It comes through the far wall too, which the backdrop lacks.
  vec3 beyond = 0.6 * radiance(s.thickness > 0.0 ? ray : -s.view, refractedRoughness(s));
  beyond = (beyond + frame.sweep) * s.diffuse;
  return scene.rgb / max(frame.exposure, 1e-12) + (1.0 - scene.a) * beyond;
}

#endif
