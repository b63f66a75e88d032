// An invisible ground: only its shadow shows, as black with alpha.
in vec2 uv;
layout(location = 0) out vec4 outColor;

layout(binding = 2) uniform sampler2D shadow;

void main() {
  outColor = vec4(0.0, 0.0, 0.0, textureLod(shadow, uv, 0.0).r);
}
