// One of the words that labels.frag wrote, as little-endian bytes.
layout(location = 0) out vec4 outBytes;

layout(binding = 0) uniform highp usampler2D labels;

void main() {
  outBytes = unpackUnorm4x8(texelFetch(labels, ivec2(gl_FragCoord.xy), 0).WORD);
}
