// The surfaces behind the last peeled layer, as one: their mean colour, weighted by optical depth.
// Bavoil and Myers 2008, "Order Independent Transparency with Dual Depth Peeling".
layout(location = 0) out vec4 outColor;

layout(binding = 1) uniform sampler2D sums;

void main() {
  vec4 sum = min(texelFetch(sums, ivec2(gl_FragCoord.xy), 0), 6e4);
  outColor = vec4(sum.rgb / max(sum.a, 1e-6), 1.0) * (1.0 - exp(-sum.a));
}
