// The square of ground that a contact shadow lies on.
#include "frame.glsl"

layout(std140, binding = 1) uniform Ground {
  // Undoes the projection with which the model was seen from below.
  mat4 renderFromField;
} ground;

out vec2 uv;

void main() {
  const int CORNERS[6] = int[](0, 1, 2, 2, 1, 3);
  uv = vec2(CORNERS[gl_VertexID] & 1, CORNERS[gl_VertexID] >> 1);
  gl_Position = clipFromRender * ground.renderFromField * vec4(uv * 2.0 - 1.0, -1.0, 1.0);
}
