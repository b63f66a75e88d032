// One triangle that covers the viewport, at the far end of the depth buffer.
out vec2 ndc;

void main() {
  ndc = vec2((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1);
  gl_Position = vec4(ndc, 1.0, 1.0);
}
