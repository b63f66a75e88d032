// A client's rectangle of display pixels, premultiplied for blending.
#include "color.glsl"

layout(location = 0) out vec4 outColor;

layout(std140, binding = 0) uniform Layer {
  vec2 origin;
  vec2 size;
  // 1 if the texture's format has decoded the values, which must be encoded again.
  float decoded;
} layer;

layout(binding = 0) uniform sampler2D pixels;

vec4 premultiplied(ivec2 texel) {
  texel = clamp(texel, ivec2(0), textureSize(pixels, 0) - 1);
  vec4 color = clamp(texelFetch(pixels, texel, 0), 0.0, 1.0);
  return vec4(layer.decoded > 0.0 ? toSrgb(color.rgb) : color.rgb, 1.0) * color.a;
}

// Filters by hand, after premultiplying, so that transparent texels leave no fringe.
void main() {
  vec2 place = (gl_FragCoord.xy - layer.origin) * (vec2(textureSize(pixels, 0)) / layer.size) - 0.5;
  ivec2 first = ivec2(floor(place));
  vec2 share = fract(place);
  outColor = mix(
      mix(premultiplied(first), premultiplied(first + ivec2(1, 0)), share.x),
      mix(premultiplied(first + ivec2(0, 1)), premultiplied(first + 1), share.x),
      share.y);
}
