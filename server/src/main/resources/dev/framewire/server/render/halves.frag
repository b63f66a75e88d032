// Spreads each pixel's four half floats over two RGBA8 texels, which every device can read back.
layout(location = 0) out vec4 outBytes;

layout(binding = 0) uniform sampler2D picture;

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
  vec4 color = texelFetch(picture, ivec2(texel.x >> 1, texel.y), 0);
  outBytes = unpackUnorm4x8(packHalf2x16((texel.x & 1) == 0 ? color.rg : color.ba));
}
