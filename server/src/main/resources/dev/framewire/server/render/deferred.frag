// Shades a permutation's samples in a pixel that has its mark, for the pixel's sum.
#define HANDED_OVER
#include "shading.glsl"

layout(location = 0) out vec4 outSum;

layout(binding = 1) uniform sampler2D choices;

// A pixel with an edge is rarely beside three others. So the four fragments of a quad shade such
// pixels together, one after the other, with a sample each.
void main() {
  receive_frame();
  receive_material();
  ivec2 own = ivec2(gl_FragCoord.xy);
  ivec2 lane = own & 1;
  int ownBit = 1 << (lane.x + 2 * lane.y);
  bool everySample = samples.x > 0;
  vec4 choice = texelFetch(choices, own, 0);
  bool chosen = abs(255.0 * (samples.x == 1 ? choice.r : choice.g) - material.number) < 0.5;
  int pending = everySample ? int(sumOfQuad(vec4(chosen ? ownBit : 0)).x) : ownBit;
  vec4 perX = dFdx(pointAtMiddleDepth);
  vec4 perY = dFdy(pointAtMiddleDepth);
  vec4 sum = vec4(0.0);
  // llvmpipe would run the body of a for loop once more, with every pixel masked.
  do {
    int bit = pending & -pending;
    pending ^= bit;
    ivec2 shift = ivec2((bit & 10) != 0, (bit & 12) != 0) - lane;
    shadedPixel = gl_FragCoord.xy + vec2(shift);
    bool ours = readSample((own + shift) * samples.y + (everySample ? lane : ivec2(0)),
        pointAtMiddleDepth + perX * float(shift.x) + perY * float(shift.y));
    vec3 light = clamp(shade(readBaseColor().rgb) * frame.exposure, 0.0, BRIGHTEST);
    vec4 term = ours ? vec4(compressed(light), 1.0) : vec4(0.0);
    vec4 all = sumOfQuad(term);
    sum = bit != ownBit ? sum : everySample ? all * (0.25 / choice.b) : term;
  } while (pending != 0);
  outSum = sum;
}
