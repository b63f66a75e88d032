// How much of each texel of the ground the model covers, in four horizontal slices. The model is
// taken to be solid from its lowest surface over a point to its highest.
flat in vec4 parameters[PARAMETERS];
layout(location = 0) out vec4 outCoverage;

// As data.frag writes them.
layout(binding = 0) uniform sampler2D heights;

void main() {
  // The model's height, in units of each slice's.
  vec4 scale = parameters[0];
  outCoverage = vec4(0.0);
  for (int i = 0; i < SAMPLES * SAMPLES; i++) {
    ivec2 texel = ivec2(gl_FragCoord.xy) * SAMPLES + ivec2(i % SAMPLES, i / SAMPLES);
    vec4 column = texelFetch(heights, texel, 0);
    vec4 bottom = (1.0 - column.r) * (1.0 - column.r) * scale;
    vec4 top = column.g * column.g * scale;
    // What lies above the last slice still hides some of the sky.
    vec4 below = vec4(1.0 - smoothstep(0.7, 3.0, bottom.xyz), 1.0 / (1.0 + 0.08 * bottom.w * bottom.w));
    vec4 above = vec4(1.0, smoothstep(0.0, 1.5, top.yzw));
    outCoverage += below * above * (column.a / float(SAMPLES * SAMPLES));
  }
}
