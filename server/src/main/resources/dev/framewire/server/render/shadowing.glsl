// Reads the environment's shadows, which visibility.frag computed.
#include "math.glsl"
#include "frame.glsl"

layout(binding = 2) uniform sampler2D guide;
layout(binding = 3) uniform sampler2D visibility;

// The share of diffuse and of specular light that reaches a surface. It was measured at pixel
// centres, which may lie on other surfaces, so neighbours are weighted by depth and normal:
// Kopf et al. 2007, "Joint Bilateral Upsampling".
vec2 environmentVisibility(vec3 point, vec3 normal) {
  const ivec2 TAPS[5] = ivec2[](ivec2(0), ivec2(1, 0), ivec2(-1, 0), ivec2(0, 1), ivec2(0, -1));
  float depth = dot(frame.depthPlane, vec4(point, 1.0));
  float range = frame.far - frame.near;
  float tolerance = 4.0 * frame.pixelSize * mix(1.0, depth, frame.eye.w) / range + 0.002;
  vec2 blocked = vec2(0.0);
  float total = 1e-4;
  for (int i = 0; i < 5; i++) {
    ivec2 pixel = ivec2(gl_FragCoord.xy / frame.pixelScale) + TAPS[i];
    pixel = clamp(pixel, ivec2(0), textureSize(guide, 0) - 1);
    vec4 other = texelFetch(guide, pixel, 0);
    vec4 light = texelFetch(visibility, pixel, 0);
    float apart = (other.w - (depth - frame.near) / range) / tolerance;
    float alike = saturate(dot(normal, fromOctahedron(other.xy))) / (1.0 + apart * apart);
    float weight = square(square(alike)) * (i == 0 ? 3.0 : 1.0);
    blocked += weight * light.xz / max(light.yw, 1e-4);
    total += weight;
  }
  return clamp(1.0 - blocked / total, 0.0, 1.0);
}
