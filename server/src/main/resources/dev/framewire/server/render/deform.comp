// Morphs and skins vertices, as glTF defines both. DeformationSource.java lays out the input.
#include "math.glsl"

layout(local_size_x = 64) in;

layout(std140, binding = 0) uniform Batch {
  float vertices;
  // The floats of one vertex of the source.
  float stride;
  float influences;
  float activeTargets;
  vec3 offset;
  // -1 if the joints mirror the mesh.
  float handedness;
  // How many of position, normal and tangent a target moves.
  float targetParts;
} batch;

layout(std430, binding = 0) readonly buffer Source {
  float source[];
};

// For each active target, its place in a vertex and its weight. Then three rows for each joint.
layout(std430, binding = 1) readonly buffer Pose {
  vec4 pose[];
};

// Position, normal and tangent: ten floats a vertex.
layout(std430, binding = 2) writeonly buffer Posed {
  float posed[];
};

vec3 read3(int at) {
  return vec3(source[at], source[at + 1], source[at + 2]);
}

void write3(int at, vec3 value) {
  posed[at] = value.x;
  posed[at + 1] = value.y;
  posed[at + 2] = value.z;
}

void main() {
  int vertex = int(gl_GlobalInvocationID.x);
  if (vertex >= int(batch.vertices)) {
    return;
  }
  int first = vertex * int(batch.stride);
  vec3 position = read3(first);
  vec3 normal = read3(first + 3);
  vec4 tangent = vec4(read3(first + 6), source[first + 9]);

  int targets = int(batch.activeTargets);
  for (int i = 0; i < targets; i++) {
    vec4 target = pose[i];
    int at = first + int(target.x);
    position += target.y * read3(at);
    if (batch.targetParts > 1.0) {
      normal += target.y * read3(at + 3);
    }
    if (batch.targetParts > 2.0) {
      tangent.xyz += target.y * read3(at + 6);
    }
  }

  if (batch.influences > 0.0) {
    mat3x4 rows = mat3x4(0.0);
    for (int i = 0; i < int(batch.influences); i++) {
      int joint = targets + 3 * int(source[first + 10 + 2 * i]);
      rows += source[first + 11 + 2 * i] * mat3x4(pose[joint], pose[joint + 1], pose[joint + 2]);
    }
    position = vec4(position, 1.0) * rows;
    mat3 turn = mat3(rows) / max(largest(abs(rows[0].xyz) + abs(rows[1].xyz) + abs(rows[2].xyz)), 1e-37);
    mat3 cofactors = mat3(cross(turn[1], turn[2]), cross(turn[2], turn[0]), cross(turn[0], turn[1]));
    normal = unit(normal * cofactors) * batch.handedness;
    tangent = vec4(unit(tangent.xyz * turn), tangent.w * batch.handedness);
  }

  write3(10 * vertex, position + batch.offset);
  write3(10 * vertex + 3, normal);
  write3(10 * vertex + 6, tangent.xyz);
  posed[10 * vertex + 9] = tangent.w;
}
