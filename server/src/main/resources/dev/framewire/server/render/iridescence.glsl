// Belcour and Barla 2017, "A Practical Extension to Microfacet Theory for the Modeling of Varying
// Iridescence", with the simplifications of KHR_materials_iridescence.
#include "brdf.glsl"

// The eye's response, in linear sRGB, to interference over a path difference in nanometres. It is
// the Fourier transform of the paper's Gaussian fit to the XYZ curves.
vec3 interference(float path, vec3 shift) {
  const vec4 HEIGHT = vec4(5.4856e-13, 4.4201e-13, 5.2481e-13, 9.7470e-14) / 1.0685e-7;
  const vec4 CENTRE = vec4(1.6810e6, 1.7953e6, 2.2084e6, 2.2399e6);
  const vec4 VARIANCE = vec4(4.3278e9, 9.3046e9, 6.6121e9, 4.5282e9);
  const mat3 FROM_XYZ = mat3(3.2404542, -0.9692660, 0.0556434,
      -1.5371385, 1.8760108, -0.2040259, -0.4985314, 0.0415560, 1.0572252);
  float phase = 2.0e-9 * PI * path;
  vec4 lobes = HEIGHT * sqrt(2.0 * PI * VARIANCE)
      * cos(CENTRE * phase + shift.xyzx) * exp(-VARIANCE * phase * phase);
  return FROM_XYZ * vec3(lobes.x + lobes.w, lobes.yz);
}

// The reflectance of a film over a base whose own is f0.
vec3 thinFilm(float ior, float nanometres, float cosine, vec3 f0) {
  float inside = sqrt(saturate(1.0 - (1.0 - square(cosine)) / square(ior)));
  float top = mix(square((ior - 1.0) / (ior + 1.0)), 1.0, schlickWeight(cosine));
  vec3 root = sqrt(min(f0, 0.9999));
  vec3 baseIor = (1.0 + root) / (1.0 - root);
  vec3 contrast = (baseIor - ior) / (baseIor + ior);
  vec3 bottom = fresnel(contrast * contrast, 1.0, inside);

  vec3 shift = PI + PI * vec3(lessThan(baseIor, vec3(ior)));
  float path = 2.0 * ior * nanometres * inside;
  vec3 roundTrip = clamp(top * bottom, 1e-5, 0.9999);
  vec3 returned = square(1.0 - top) * bottom / (1.0 - roundTrip);
  vec3 amplitude = 2.0 * (returned - (1.0 - top)) * sqrt(roundTrip);
  return max(top + returned + amplitude * (interference(path, shift)
      + sqrt(roundTrip) * interference(2.0 * path, 2.0 * shift)), 0.0);
}
