const float PI = 3.14159265;

// Any number of turns by this angle spread points evenly around a spiral.
const float GOLDEN_ANGLE = 2.39996323;

#define TURN_BY(angle) mat2(cos(angle), sin(angle), -sin(angle), cos(angle))

float saturate(float x) {
  return clamp(x, 0.0, 1.0);
}

float square(float x) {
  return x * x;
}

float largest(vec3 v) {
  return max(v.x, max(v.y, v.z));
}

// As normalize, but a zero vector stays zero.
vec3 unit(vec3 v) {
  return v * inversesqrt(max(dot(v, v), 1e-36));
}

// A direction as a point of [-1, 1]^2, with +Y in the middle. Cigolle et al. 2014, "A Survey of
// Efficient Representations for Independent Unit Vectors".
vec2 toOctahedron(vec3 d) {
  vec2 p = d.xz / max(abs(d.x) + abs(d.y) + abs(d.z), 1e-36);
  vec2 outer = 1.0 - abs(p.yx);
  return d.y >= 0.0 ? p : mix(outer, -outer, lessThan(p, vec2(0.0)));
}

vec3 fromOctahedron(vec2 p) {
  float y = 1.0 - abs(p.x) - abs(p.y);
  vec2 xz = p + sign(p) * min(y, 0.0);
  return unit(vec3(xz.x, y, xz.y));
}
