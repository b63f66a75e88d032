// An invisible ground: only its shadow shows, as black with alpha.
in vec2 uv;
layout(location = 0) out vec4 outColor;

layout(binding = 2) uniform sampler2D shadow;

void main() {
  vec2 texel = 1.0 / vec2(textureSize(shadow, 0));
  float hidden = 0.0;
  for (int i = 0; i < 4; i++) {
    hidden += textureLod(shadow, uv + texel * (vec2(i & 1, i >> 1) * 2.0 - 1.0), 0.0).r / 4.0;
  }
  // The picture is composited in sRGB, where a given loss of light takes less alpha.
  outColor = vec4(0.0, 0.0, 0.0, 1.0 - pow(1.0 - 0.92 * hidden, 0.55));
}
