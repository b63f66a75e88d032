// How much of the environment is hidden from each pixel, for occlusion.glsl.
//
// With TAPS above 0 it includes what nearby depths hide, after McGuire et al. 2012, "Scalable
// Ambient Obscurance". With SHADOWED it includes what visibility.frag found.
#include "lighting/occlusion_texel.glsl"

flat in vec4 parameters[PARAMETERS];
layout(location = 0) out vec4 outOcclusion;

layout(binding = 1) uniform sampler2D depths;
#ifdef SHADOWED
layout(binding = 2) uniform sampler2D guide;
layout(binding = 3) uniform sampler2D visibility;
#endif

// From a texel of the depths, and its value, to render space.
#define RENDER_FROM_TEXEL mat4(parameters[0], parameters[1], parameters[2], parameters[3])
// Gives the share of the way from the near plane to the far one.
#define DEPTH_PLANE parameters[4]
#define LAST_TEXEL parameters[5].xy
#define TEXELS_PER_PIXEL parameters[5].z
// In texels.
#define MAX_RADIUS parameters[5].w
// The radius in render space, and a texel's size at the near and far planes.
#define RADIUS parameters[6].x
#define TEXEL_SIZES parameters[6].yz
#define STRENGTH parameters[6].w
// Where this target lies in the frame, so that tiles agree.
#define WINDOW_ORIGIN parameters[7].xy

// The point at a texel. Its w is 0 if there is no surface.
vec4 pointAt(vec2 place) {
  vec2 texel = floor(clamp(place, vec2(0.0), LAST_TEXEL));
  float depth = texelFetch(depths, ivec2(texel), 0).r;
  vec4 point = RENDER_FROM_TEXEL * vec4(texel, depth, 1.0);
  return vec4(point.xyz / point.w, depth < 1.0);
}

// Of the steps to the two neighbours, the shorter one is the likelier to stay on the surface.
vec3 tangent(vec3 point, vec2 place, vec2 offset) {
  vec4 ahead = pointAt(place + offset);
  vec4 behind = pointAt(place - offset);
  vec3 a = ahead.xyz - point;
  vec3 b = point - behind.xyz;
  vec2 lengths = vec2(dot(a, a), dot(b, b));
  vec2 usable = vec2(ahead.w, behind.w) * sign(lengths);
  return lengths.x * usable.y < lengths.y * usable.x || usable.y == 0.0 ? a * usable.x : b;
}

#if TAPS > 0
float cavity(vec2 place, vec3 point, float depth, int taps) {
  // Rows run down the picture, so this points to the eye.
  vec3 normal = unit(cross(tangent(point, place, vec2(0.0, 1.0)), tangent(point, place, vec2(1.0, 0.0))));
  float texelSize = mix(TEXEL_SIZES.x, TEXEL_SIZES.y, depth);
  float radius = min(RADIUS / texelSize, MAX_RADIUS);
  float falloff = 0.1 / square(radius * texelSize);
#ifdef SHADOWED
  const float GROUP = 1.0;
  float first = 0.0;
#else
  // Three by three pixels share out the taps of one spiral, and occlusion.glsl averages them.
  const float GROUP = 9.0;
  vec2 cell = floor(mod(gl_FragCoord.xy + WINDOW_ORIGIN, 3.0));
  float first = cell.x + 3.0 * cell.y;
#endif
  const mat2 TURN = TURN_BY(GROUP * GOLDEN_ANGLE);
  vec2 direction = vec2(cos(first * GOLDEN_ANGLE), sin(first * GOLDEN_ANGLE));
  float hidden = 0.0;
  int i = 0;
  do {
    // Denser near the middle, so that small details show.
    float along = (float(i) + (first + 0.5) / GROUP) / float(TAPS);
    float away = mix(TEXELS_PER_PIXEL, radius, along * sqrt(along));
    vec4 other = pointAt(place + 0.5 + direction * away);
    vec3 toOther = other.xyz - point;
    float distance2 = dot(toOther, toOther) + 1e-30;
    // The bias keeps the facets of a curved surface from shading each other.
    float sine = dot(toOther, normal) * inversesqrt(distance2) - 0.15;
    hidden += other.w * saturate(1.6 * sine) * (1.0 - square(square(along))) / (1.0 + falloff * distance2);
    direction = TURN * direction;
  } while (++i < taps);
  return 1.0 - exp(-STRENGTH * hidden / float(TAPS));
}
#endif

void main() {
  vec2 place = floor(gl_FragCoord.xy) * TEXELS_PER_PIXEL;
  vec4 point = pointAt(place);
  float depth = dot(DEPTH_PLANE, vec4(point.xyz, 1.0));
  outOcclusion = vec4(0.0, 0.0, point.w > 0.0 ? depth : NO_DEPTH, 0.0);
#if TAPS > 0
  // llvmpipe skips no branch, but it does leave a loop early, which saves work on the background.
  float hidden = cavity(place, point.xyz, depth, point.w > 0.0 ? TAPS : 0);
  outOcclusion.xy = vec2(point.w > 0.0 ? hidden : 0.0);
#endif
#ifdef SHADOWED
  vec4 light = texelFetch(visibility, ivec2(place), 0);
  outOcclusion.xy = max(outOcclusion.xy, light.xz / max(light.yw, 1e-4));
  outOcclusion.w = packNormal(texelFetch(guide, ivec2(place), 0).xy);
#endif
}
