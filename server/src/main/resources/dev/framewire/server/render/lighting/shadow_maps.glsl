// The shadows of directional and spot lights; ShadowMaps.java draws the maps. They are sharp where
// an occluder touches a surface and softer farther on: Fernando 2005, "Percentage-Closer Soft Shadows".
#include "math.glsl"
#include "frame.glsl"

struct ShadowMap {
  // To the map's own texels, and the depth buffer's value.
  mat4 mapFromRender;
  // The map's first texel in the atlas.
  vec2 origin;
  // In render space, where clip w is 1.
  float texelSize;
  // A penumbra's radius in texels, for each unit of depth behind the occluder.
  float penumbra;
};

layout(std140, binding = 4) uniform ShadowMaps {
  float shadowCount;
  float shadowMapSize;
  ShadowMap shadowMaps[8];
};

layout(binding = 2) uniform sampler2D shadowAtlas;

// The widest penumbra's radius, as a share of a map. The taps would lie too far apart in a wider one.
const float MAX_PENUMBRA = 0.011;

// A shaded point, as a shadow map sees it.
struct Receiver {
  vec3 point;
  // How the depth of its plane changes from texel to texel.
  vec2 slope;
  vec2 origin;
  float size;
};

// How far four texels around a place lie in front of the receiver, and their bilinear weights. The
// receiver is taken for a plane, so that it does not shadow itself: Isidoro 2006, "Shadow Mapping:
// GPU-based Tips and Techniques".
vec4 depthsInFront(Receiver r, vec2 offset, out vec4 weights) {
  vec2 place = clamp(r.point.xy + offset - 0.5, 0.0, r.size - 1.001);
  vec2 corner = floor(place);
  vec2 f = place - corner;
  weights = vec4(1.0 - f.x, f.x, 1.0 - f.x, f.x) * vec4(1.0 - f.yy, f.yy);
  vec2 uv = (r.origin + corner + 1.0) / vec2(textureSize(shadowAtlas, 0));
  vec4 rise = dot(r.slope, corner + 0.5 - r.point.xy) + vec4(0.0, r.slope, r.slope.x + r.slope.y);
  return r.point.z + min(rise, 0.0) - textureGather(shadowAtlas, uv).wzxy;
}

// The mean depth by which occluders within a radius lie in front of the receiver.
float occluderDistance(Receiver r, float radius) {
  const int TAPS = SHADOW_TAPS / 2;
  vec2 direction = vec2(1.0, 0.0);
  vec2 sums = vec2(0.0, 1e-4);
  int i = 0;
  do {
    vec4 weights;
    vec4 ahead = depthsInFront(r, direction * (radius * sqrt(float(i) / float(TAPS - 1))), weights);
    sums += vec2(dot(max(ahead, 0.0), weights), dot(step(0.0, ahead), weights));
    direction = TURN_BY(GOLDEN_ANGLE) * direction;
  } while (++i < TAPS);
  return sums.x / sums.y;
}

float filteredVisibility(Receiver r, float radius) {
  vec2 direction = vec2(1.0, 0.0);
  float lit = 0.0;
  int i = 0;
  do {
    vec4 weights;
    vec2 offset = direction * (radius * sqrt((float(i) + 0.5) / float(SHADOW_TAPS)));
    vec4 ahead = depthsInFront(r, offset, weights);
    lit += dot(step(ahead, vec4(0.0)), weights);
    direction = TURN_BY(GOLDEN_ANGLE) * direction;
  } while (++i < SHADOW_TAPS);
  return lit / float(SHADOW_TAPS);
}

// The share of a light that reaches a point. `light` is the direction to it.
float lightVisibility(int index, vec3 point, vec3 normal, vec3 light) {
  ShadowMap map = shadowMaps[index];
  // Light may also come through a surface from behind.
  normal = dot(normal, light) < 0.0 ? -normal : normal;
  // The lift covers curved surfaces, and that deferred shading places a sample at its pixel's centre.
  float pixel = frame.pixelSize * mix(1.0, dot(frame.depthPlane, vec4(point, 1.0)), frame.eye.w);
  vec4 clip = map.mapFromRender * vec4(point, 1.0);
  clip += map.mapFromRender * vec4(normal * (1.5 * map.texelSize * clip.w + 0.4 * pixel), 0.0);
  vec3 mapped = clip.xyz / clip.w;

  // A plane that the light only grazes would have no bounded slope.
  normal = unit(normal + light * max(0.15 - dot(normal, light), 0.0));
  vec3 tangent = cross(normal, abs(normal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0));
  vec4 u = map.mapFromRender * vec4(tangent, 0.0);
  vec4 v = map.mapFromRender * vec4(cross(normal, tangent), 0.0);
  vec3 plane = cross(u.xyz - mapped * u.w, v.xyz - mapped * v.w);
  // Stray geometry may lie beyond the far plane.
  mapped.z = min(mapped.z, 1.0);
  Receiver r = Receiver(mapped, -plane.xy / plane.z, map.origin, shadowMapSize);

  float widest = MAX_PENUMBRA * r.size;
  float radius = clamp(map.penumbra * occluderDistance(r, widest), 1.0, widest);
  bool inside = clip.w > 0.0 && mapped.xy == clamp(mapped.xy, 0.0, r.size);
  return inside ? filteredVisibility(r, radius) : 1.0;
}
