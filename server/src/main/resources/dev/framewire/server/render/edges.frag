// How much of each pixel lies on a crease or an outline, from two by two samples a pixel. Saito and
// Takahashi 1990, "Comprehensible Rendering of 3-D Shapes".
#include "math.glsl"

layout(location = 0) out vec4 outCoverage;

layout(std140, binding = 0) uniform Edges {
  // A sample's ray, in view space with y down, is corner + its place * pitch.
  vec2 corner;
  vec2 pitch;
  vec4 right;
  vec4 down;
  vec4 ahead;
  vec2 lastSample;
  // 1, or 0 for an orthographic view.
  float perspective;
  float weight;
} edges;

layout(binding = 0) uniform highp usampler2D surfaces;

// The cosine of 29 degrees: a chamfer of 30 is drawn, and the facets of a 16-gon are not.
const float CREASE = 0.8746;

struct Surface {
  vec3 point;
  vec3 normal;
  // The size of a pixel there.
  float size;
  // 0 where there is none.
  uint part;
};

Surface surfaceAt(ivec2 place) {
  place = clamp(place, ivec2(0), ivec2(edges.lastSample));
  uvec4 words = texelFetch(surfaces, place, 0);
  float depth = uintBitsToFloat(words.y);
  float spread = edges.perspective > 0.0 ? depth : 1.0;
  vec2 across = (edges.corner + vec2(place) * edges.pitch) * spread;
  return Surface(edges.right.xyz * across.x + edges.down.xyz * across.y + edges.ahead.xyz * depth,
      fromOctahedron(unpackSnorm2x16(words.x)), (edges.pitch.x + edges.pitch.y) * spread, words.z);
}

// True between parts, across a crease, and where one sample is over a pixel off the other's plane.
bool apart(Surface a, Surface b) {
  vec3 between = b.point - a.point;
  float off = max(abs(dot(between, a.normal)), abs(dot(between, b.normal)));
  bool sharp = dot(a.normal, b.normal) < CREASE || off > a.size + 0.15 * length(between);
  return a.part != b.part || (a.part != 0u && sharp);
}

void main() {
  ivec2 first = 2 * ivec2(gl_FragCoord.xy);
  Surface a = surfaceAt(first);
  Surface b = surfaceAt(first + ivec2(1, 0));
  Surface c = surfaceAt(first + ivec2(0, 1));
  Surface d = surfaceAt(first + ivec2(1, 1));
  // Each is whether a sample differs from its neighbour in one direction.
  vec4 inner = vec4(apart(a, b), apart(c, d), apart(a, c), apart(b, d));
  vec4 sideways = vec4(
      apart(a, surfaceAt(first + ivec2(-1, 0))), apart(b, surfaceAt(first + ivec2(2, 0))),
      apart(c, surfaceAt(first + ivec2(-1, 1))), apart(d, surfaceAt(first + ivec2(2, 1))));
  vec4 upright = vec4(
      apart(a, surfaceAt(first + ivec2(0, -1))), apart(b, surfaceAt(first + ivec2(1, -1))),
      apart(c, surfaceAt(first + ivec2(0, 2))), apart(d, surfaceAt(first + ivec2(1, 2))));
  // A diagonal line marks fewer samples for its length, and marks them both ways.
  vec4 marked = sqrt(max(inner.xxyy, sideways) + max(inner.zwzw, upright));
  outCoverage = vec4(dot(marked, vec4(edges.weight)));
}
