// Weighs some directions of the environment, and how much of each the model blocks. Passes add up
// to (blocked, all) for diffuse and for specular light, whose ratios scale the unshadowed shading:
// Heitz, Hill and McGuire 2018, "Combining Analytic Direct Illumination and Stochastic Shadows".
#include "environment.glsl"

in vec2 ndc;
layout(location = 0) out vec4 outLight;

struct ShadowMap {
  // The rows of a matrix from render space into the atlas of shadow maps.
  mat3x4 toAtlas;
  vec3 direction;
  float weight;
};

layout(std140, binding = 1) uniform ShadowMaps {
  mat4 renderFromClip;
  ShadowMap maps[BATCH];
  // The size of a shadow map's texel in render space.
  float texelSize;
};

layout(binding = 1) uniform sampler2D depths;
layout(binding = 2) uniform sampler2D guide;
layout(binding = 3) uniform highp sampler2DShadow atlas;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 surface = texelFetch(guide, pixel, 0);
  if (surface.w < -0.5) {
    discard;
  }
  vec4 point = renderFromClip * vec4(ndc, texelFetch(depths, pixel, 0).r * 2.0 - 1.0, 1.0);
  point /= point.w;
  vec3 normal = fromOctahedron(surface.xy);
  vec3 lobe = unit(lobeDirection(unit(frame.eye.xyz - point.xyz * frame.eye.w), normal, surface.z));
  // A spherical Gaussian like GGX (Wang et al. 2009), but wide enough to hold several directions.
  float sharpness = 1.0 / (2.0 * square(square(surface.z)) + 0.05);
  // Lifted off the surface, so that it does not shadow itself.
  point.xyz += normal * (1.5 * texelSize);

  outLight = vec4(0.0);
  for (int i = 0; i < BATCH; i++) {
    float blocked = 1.0 - textureLod(atlas, point * maps[i].toAtlas, 0.0);
    float cosine = saturate(dot(normal, maps[i].direction));
    float glint = exp(sharpness * (dot(lobe, maps[i].direction) - 1.0));
    vec2 weights = maps[i].weight * vec2(cosine, glint * saturate(4.0 * cosine));
    outLight += weights.xxyy * vec4(blocked, 1.0, blocked, 1.0);
  }
}
