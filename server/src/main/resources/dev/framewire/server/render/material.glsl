// A glTF material; MaterialBindings.java writes it.
struct Material {
  vec4 baseColor;
  vec3 emissive;
  // Negative for a blended material.
  float alphaCutoff;
  float metallic;
  // Glossiness, for a specular-glossiness material.
  float roughness;
  float normalScale;
  float occlusionStrength;
  vec3 specularColor;
  float specular;
  float clearcoat;
  float clearcoatRoughness;
  float clearcoatNormalScale;
  float ior;
  vec3 sheenColor;
  float sheenRoughness;
  float transmission;
  float thickness;
  float dispersion;
  float reflectance;
  // For each unit of world distance.
  vec3 absorption;
  float opacityInAlpha;
  float iridescence;
  float iridescenceIor;
  vec2 filmThickness;
  vec2 anisotropyDirection;
  float anisotropy;
  // A bit for each map whose sRGB the sampler does not decode.
  float encodedMaps;
  vec3 diffuseTransmissionColor;
  float diffuseTransmission;
  // Its index among the frame's deferred permutations, from 1.
  float number;
};

#ifndef HANDED_OVER
layout(std140, binding = 1) uniform MaterialBlock {
  Material material;
  // Two rows for each set of coordinates.
  vec4 uvTransforms[16];
};
#endif
