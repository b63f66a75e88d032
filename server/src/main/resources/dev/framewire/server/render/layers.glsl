// The layers of a lit glTF material at one fragment, as the KHR_materials extensions define them.
#include "surface.glsl"
#include "iridescence.glsl"

struct Layers {
  vec3 view;
  // Before any normal map.
  vec3 geometricNormal;
  vec3 normal;
  float nDotV;
  // The colour that enters the material, to be scattered or transmitted.
  vec3 diffuse;
  vec3 f0;
  float f90;
  // Perceptual: its square is GGX's alpha.
  float roughness;
  float occlusion;
  float clearcoat;
  float clearcoatRoughness;
  vec3 clearcoatNormal;
  vec3 sheen;
  float sheenRoughness;
  float transmission;
  // In the world's units.
  float thickness;
  float anisotropy;
  vec3 anisotropyTangent;
  float diffuseTransmission;
  vec3 diffuseTransmissionColor;
};

// Widens highlights by the curvature under a pixel. Tokuyoshi and Kaplanyan 2019, "Improved
// Geometric Specular Antialiasing".
float antialiased(float roughness) {
  float spread = min(0.15 * exp2(2.0 * frame.mipBias) * curvature(), 0.04);
  return sqrt(sqrt(min(square(square(roughness)) + spread, 1.0)));
}

void readReflectance(inout Layers s, vec3 baseColor) {
  vec3 specularColor = material.specularColor;
#ifdef SPECULAR_GLOSSINESS
#ifdef SPECULAR_GLOSSINESS_MAP
  specularColor *= READ_COLOR(SPECULAR_GLOSSINESS_MAP).rgb;
#endif
  s.f0 = min(specularColor, 1.0);
  s.f90 = 1.0;
  s.diffuse = baseColor;
#else
  float metallic = material.metallic;
  float specular = material.specular;
#ifdef METALLIC_ROUGHNESS_MAP
  metallic *= READ(METALLIC_ROUGHNESS_MAP).b;
#endif
#ifdef METALLIC_MAP
  metallic *= READ(METALLIC_MAP).r;
#endif
#ifdef SPECULAR_MAP
  specular *= READ(SPECULAR_MAP).a;
#endif
#ifdef SPECULAR_COLOR_MAP
  specularColor *= READ_COLOR(SPECULAR_COLOR_MAP).rgb;
#endif
  metallic = saturate(metallic);
  s.f0 = mix(min(material.reflectance * specularColor, 1.0) * specular, min(baseColor, 1.0), metallic);
  s.f90 = mix(specular, 1.0, metallic);
  s.diffuse = baseColor * (1.0 - metallic);
#endif
}

void readIridescence(inout Layers s) {
#ifdef IRIDESCENCE
  float strength = material.iridescence;
  float nanometres = material.filmThickness.y;
#ifdef IRIDESCENCE_MAP
  strength *= READ(IRIDESCENCE_MAP).r;
#endif
#ifdef IRIDESCENCE_THICKNESS_MAP
  nanometres = mix(material.filmThickness.x, nanometres, READ(IRIDESCENCE_THICKNESS_MAP).g);
#endif
  // The reflectance at normal incidence for which Schlick's curve gives the film's, at this angle.
  vec3 film = thinFilm(material.iridescenceIor, nanometres, s.nDotV, s.f0);
  float grazing = min(schlickWeight(s.nDotV), 0.999);
  vec3 f0 = clamp((film - grazing * s.f90) / (1.0 - grazing), 0.0, 1.0);
  s.f0 = mix(s.f0, f0, nanometres > 0.0 ? strength : 0.0);
#endif
}

void readCoats(inout Layers s) {
  s.clearcoat = material.clearcoat;
  s.clearcoatRoughness = material.clearcoatRoughness;
  s.clearcoatNormal = s.geometricNormal;
#ifdef CLEARCOAT_MAP
  s.clearcoat *= READ(CLEARCOAT_MAP).r;
#endif
#ifdef CLEARCOAT_ROUGHNESS_MAP
  s.clearcoatRoughness *= READ(CLEARCOAT_ROUGHNESS_MAP).g;
#endif
#ifdef CLEARCOAT_NORMAL_MAP
  s.clearcoatNormal =
      mappedNormal(s.geometricNormal, READ(CLEARCOAT_NORMAL_MAP).rgb, material.clearcoatNormalScale);
#endif
  s.clearcoatRoughness = antialiased(s.clearcoatRoughness);

  s.sheen = material.sheenColor;
  s.sheenRoughness = material.sheenRoughness;
#ifdef SHEEN_COLOR_MAP
  s.sheen *= READ_COLOR(SHEEN_COLOR_MAP).rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
  s.sheenRoughness *= READ(SHEEN_ROUGHNESS_MAP).a;
#endif
  s.sheenRoughness = clamp(s.sheenRoughness, 0.07, 1.0);
}

void readTransmission(inout Layers s) {
  s.transmission = material.transmission;
  s.diffuseTransmission = material.diffuseTransmission;
  s.diffuseTransmissionColor = material.diffuseTransmissionColor;
  s.thickness = 0.0;
#ifdef TRANSMISSION_MAP
  s.transmission *= READ(TRANSMISSION_MAP).r;
#endif
#ifdef DIFFUSE_TRANSMISSION_MAP
  s.diffuseTransmission *= READ(DIFFUSE_TRANSMISSION_MAP).a;
#endif
#ifdef DIFFUSE_TRANSMISSION_COLOR_MAP
  s.diffuseTransmissionColor *= READ_COLOR(DIFFUSE_TRANSMISSION_COLOR_MAP).rgb;
#endif
#ifdef VOLUME
  s.thickness = material.thickness * instance.y;
#ifdef THICKNESS_MAP
  s.thickness *= READ(THICKNESS_MAP).g;
#endif
#endif
}

void readAnisotropy(inout Layers s) {
  s.anisotropy = material.anisotropy;
  vec2 direction = material.anisotropyDirection;
#ifdef ANISOTROPY_MAP
  vec3 texel = READ(ANISOTROPY_MAP).rgb;
  direction = mat2(direction, -direction.y, direction.x) * (texel.rg * 2.0 - 1.0);
  s.anisotropy *= texel.b;
#endif
#ifdef TANGENT_FRAME
  s.anisotropyTangent = unit(tangentFrame(s.geometricNormal) * vec3(direction, 0.0));
#else
  vec3 around = unit(cross(vec3(1e-4, 1.0, 0.0), s.geometricNormal));
  s.anisotropyTangent = around * direction.x + cross(s.geometricNormal, around) * direction.y;
#endif
}

Layers readLayers(vec3 baseColor) {
  Layers s;
  s.view = towardEye();
  s.geometricNormal = geometryNormal(s.view);
  s.normal = shadingNormal(s.geometricNormal);
  s.nDotV = clamp(dot(s.normal, s.view), 1e-3, 1.0);
  s.roughness = antialiased(readRoughness());
  s.occlusion = 1.0;
#ifdef OCCLUSION_MAP
  s.occlusion += material.occlusionStrength * (READ(OCCLUSION_MAP).r - 1.0);
#endif
  readReflectance(s, baseColor);
  readIridescence(s);
  readCoats(s);
  readTransmission(s);
  readAnisotropy(s);
  return s;
}
