// Reads what occlusion.frag computed.
#include "lighting/occlusion_texel.glsl"
#include "frame.glsl"

layout(binding = 3) uniform sampler2D occlusionTexture;

// Offsets and their weights.
#ifdef SHADOWED
const ivec3 TAPS[5] =
    ivec3[](ivec3(0, 0, 3), ivec3(1, 0, 1), ivec3(-1, 0, 1), ivec3(0, 1, 1), ivec3(0, -1, 1));
#else
const ivec3 TAPS[9] = ivec3[](ivec3(-1, -1, 1), ivec3(0, -1, 1), ivec3(1, -1, 1), ivec3(-1, 0, 1),
    ivec3(0, 0, 1), ivec3(1, 0, 1), ivec3(-1, 1, 1), ivec3(0, 1, 1), ivec3(1, 1, 1));
#endif

// The share of diffuse and of specular light that reaches a surface. It was computed once for each
// pixel, perhaps on another surface, so neighbours are weighted by how like this one they are:
// Kopf et al. 2007, "Joint Bilateral Upsampling".
vec2 environmentVisibility(vec3 point, vec3 normal) {
  float depth = dot(frame.depthPlane, vec4(point, 1.0));
  float range = frame.far - frame.near;
  float tolerance = 4.0 * frame.occlusionStep * frame.pixelSize * mix(1.0, depth, frame.eye.w) / range + 0.002;
  ivec2 pixel = ivec2(shadedPixel / (frame.pixelScale * frame.occlusionStep));
  ivec2 last = textureSize(occlusionTexture, 0) - 1;
  vec2 hidden = vec2(0.0);
  float total = 1e-4;
  for (int i = 0; i < TAPS.length(); i++) {
    vec4 other = texelFetch(occlusionTexture, clamp(pixel + TAPS[i].xy, ivec2(0), last), 0);
    float alike = 1.0 / (1.0 + square((other.z - (depth - frame.near) / range) / tolerance));
#ifdef SHADOWED
    alike = square(alike * saturate(dot(normal, unpackNormal(other.w))));
#endif
    float weight = square(alike) * float(TAPS[i].z);
    hidden += weight * other.xy;
    total += weight;
  }
  return clamp(1.0 - hidden / total, 0.0, 1.0);
}
