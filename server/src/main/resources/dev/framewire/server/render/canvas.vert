// As screen.vert. It hands the uniforms over for the reason that deferred.vert does.
#include "canvas_fields.glsl"

layout(std140, binding = 0) uniform CanvasBlock {
  Canvas given;
};

out vec2 ndc;
#flat out Canvas canvas

void main() {
  ndc = vec2((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1);
  gl_Position = vec4(ndc, 1.0, 1.0);
  send_canvas(given);
}
