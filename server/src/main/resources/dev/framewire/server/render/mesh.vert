#include "math.glsl"
#include "frame.glsl"
#include "material.glsl"
#define VARYING out
#include "varyings.glsl"

layout(location = 0) in vec3 inPosition;
// Zero asks for flat shading.
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec4 inTangent;
layout(location = 3) in vec4 inColor;
// The rows of the instance's matrix into render space.
layout(location = 4) in vec4 inRow0;
layout(location = 5) in vec4 inRow1;
layout(location = 6) in vec4 inRow2;
// Its id, its scale, its points' size in render space, and their least size in pixels.
layout(location = 7) in vec4 inInstance;
layout(location = 8) in vec2 inUv0;
layout(location = 9) in vec2 inUv1;
layout(location = 10) in vec2 inUv2;
layout(location = 11) in vec2 inUv3;
layout(location = 12) in vec2 inUv4;
layout(location = 13) in vec2 inUv5;
layout(location = 14) in vec2 inUv6;
layout(location = 15) in vec2 inUv7;

// The depth pass and the shading pass must agree exactly.
invariant gl_Position;

#define PASS_UV(set, uv) uvs[set] = vec3(uv, 1.0) \
    * mat2x3(uvTransforms[2 * set].xyz, uvTransforms[2 * set + 1].xyz)

void passUvs() {
#if UV_SETS > 0
  PASS_UV(0, inUv0);
#endif
#if UV_SETS > 1
  PASS_UV(1, inUv1);
#endif
#if UV_SETS > 2
  PASS_UV(2, inUv2);
#endif
#if UV_SETS > 3
  PASS_UV(3, inUv3);
#endif
#if UV_SETS > 4
  PASS_UV(4, inUv4);
#endif
#if UV_SETS > 5
  PASS_UV(5, inUv5);
#endif
#if UV_SETS > 6
  PASS_UV(6, inUv6);
#endif
#if UV_SETS > 7
  PASS_UV(7, inUv7);
#endif
}

void main() {
  vec4 local = vec4(inPosition, 1.0);
  position = vec3(dot(inRow0, local), dot(inRow1, local), dot(inRow2, local));
  gl_Position = clipFromRender * vec4(position, 1.0);

  // Cofactors turn normals as the inverse transpose does, and exist for a flattened mesh too.
  float shrink = 1.0 / max(largest(abs(inRow0.xyz) + abs(inRow1.xyz) + abs(inRow2.xyz)), 1e-37);
  mat3 rows = mat3(inRow0.xyz, inRow1.xyz, inRow2.xyz) * shrink;
  mat3 cofactors = mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  float handedness = dot(rows[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  vertexNormal = unit(inNormal * cofactors) * handedness;
#ifdef TANGENTS
  vertexTangent = vec4(unit(inTangent.xyz * rows), inTangent.w * handedness);
#endif
#ifdef COLORS
  vertexColor = inColor;
#endif
#ifdef INSTANCE_VARYING
  instance = inInstance.xy;
#endif
#ifdef POINTS
  float pixels = min(inInstance.z / (frame.pixelSize * gl_Position.w), frame.largestPoint);
  gl_PointSize = max(max(pixels, inInstance.w) * frame.pixelScale, 1.0);
#endif
  passUvs();
}
