// One triangle that covers the viewport at the depth of a permutation's mark. It hands the uniforms over as
// flat outputs: in a fragment shader, llvmpipe 22 loads a uniform once for each pixel.
#define HANDED_OVER
#include "frame.glsl"
#include "material.glsl"
#include "packing.glsl"

layout(std140, binding = 0) uniform FrameBlock {
  mat4 unused[2];
  Frame frame;
} frameBlock;

layout(std140, binding = 1) uniform MaterialBlock {
  Material material;
} materialBlock;

layout(std140, binding = 3) uniform Deferred {
  mat4 renderFromClip;
  vec2 sampleCounts;
  float extraBias;
  // The mark to shade, if it is not the permutation's own.
  float givenMark;
};

out vec4 pointAtMiddleDepth;
flat out vec4 pointPerDepth;
flat out ivec2 samples;
#flat out Frame frame
#flat out Material material

void main() {
  gl_Position = vec4((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1, 0.0, 1.0);
  pointAtMiddleDepth = renderFromClip * gl_Position;
  pointPerDepth = 2.0 * renderFromClip[2];
  samples = ivec2(sampleCounts);
  Frame frame = frameBlock.frame;
  frame.mipBias += extraBias;
  send_frame(frame);
  send_material(materialBlock.material);
  gl_Position.z = 2.0 * markOf(givenMark > 0.0 ? givenMark : materialBlock.material.number) - 1.0;
}
