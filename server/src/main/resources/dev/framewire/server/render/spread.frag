// Gives each sample that a deferred surface covers the light of its pixel. The depth test finds them.
#include "packing.glsl"

layout(location = 0) out vec4 outColor;

layout(binding = 1) uniform sampler2D sums;

void main() {
  outColor = vec4(lightOfSum(texelFetch(sums, ivec2(gl_FragCoord.xy) / SCALE, 0)), 1.0);
}
