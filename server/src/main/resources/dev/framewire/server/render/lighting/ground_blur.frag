// One step of an a-trous blur of ground_slices.frag's coverage (Holschneider et al. 1989). The last
// step also joins the slices into the shadow's alpha.
in vec2 ndc;
flat in vec4 parameters[PARAMETERS];
layout(location = 0) out vec4 outColor;

layout(binding = 0) uniform sampler2D slices;

vec4 tap(ivec2 offset) {
  ivec2 texel = clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), textureSize(slices, 0) - 1);
  return texelFetch(slices, texel, 0);
}

void main() {
  // How much of this step each slice takes.
  vec4 amount = parameters[0];
  ivec2 stride = ivec2(parameters[1].xy);
  vec4 centre = tap(ivec2(0));
  vec4 blurred = 6.0 * centre + 4.0 * (tap(stride) + tap(-stride)) + tap(2 * stride) + tap(-2 * stride);
  outColor = mix(centre, blurred / 16.0, amount);
#ifdef LAST
  // Slices of one wall hide the same sky, and those of a leg and a body do not. This lies between.
  vec4 open = 1.0 - outColor;
  vec4 squares = outColor * outColor;
  float softMax = dot(squares, outColor) / (dot(squares, vec4(1.0)) + 1e-6);
  float hidden = mix(softMax, 1.0 - open.x * open.y * open.z * open.w, 0.6);
  hidden *= 1.0 - smoothstep(0.85, 1.0, max(abs(ndc.x), abs(ndc.y)));
  // The picture is composited in sRGB, where a given loss of light takes less alpha.
  outColor = vec4(1.0 - pow(1.0 - 0.88 * hidden, 0.55));
#endif
}
