// As screen.vert. It passes the uniforms on as flat outputs, for the reason that deferred.vert does.
layout(std140, binding = 1) uniform Parameters {
  vec4 given[PARAMETERS];
};

out vec2 ndc;
flat out vec4 parameters[PARAMETERS];

void main() {
  ndc = vec2((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1);
  gl_Position = vec4(ndc, 1.0, 1.0);
  parameters = given;
}
