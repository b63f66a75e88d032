// Shades a permutation's samples in a pixel that has its mark, for the pixel's sum.
#define HANDED_OVER
#include "shading.glsl"

layout(location = 0) out vec4 outSum;

layout(binding = 1) uniform sampler2D choices;

void main() {
  receive_frame();
  receive_material();
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 sum = vec4(0.0);
  int i = 0;
  // llvmpipe would run the body of a for loop once more, with every pixel masked.
  do {
    bool ours = readSample(pixel * samples.y + ivec2(i & 1, i >> 1));
    vec3 light = clamp(shade(readBaseColor().rgb) * frame.exposure, 0.0, BRIGHTEST);
    sum += ours ? vec4(compressed(light), 1.0) : vec4(0.0);
  } while (++i < samples.x);
  outSum = samples.x > 1 ? sum * (0.25 / texelFetch(choices, pixel, 0).b) : sum;
}
