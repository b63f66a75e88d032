// What the draws of a pass share; ScenePass.java writes it. Positions are in render space: the world,
// moved and scaled so that floats are precise near the camera.
struct Frame {
  // A point, or with w = 0 the direction to an orthographic camera.
  vec4 eye;
  // Gives the distance along the view direction.
  vec4 depthPlane;
  // With a section, what lies on this plane's positive side is cut away.
  vec4 sectionPlane;
  float near;
  float far;
  float worldPerUnit;
  // The size of a pixel where clip w is 1.
  float pixelSize;
  float exposure;
  float mipBias;
  // Where a pass cannot blend, the alpha at which a blended surface counts as there.
  float blendCutoff;
  // log2 of the frame's size in the backdrop's texels.
  float backdropLevels;
  // The pixel's size in the target's own pixels, and the largest point in the frame's.
  float pixelScale;
  float largestPoint;
#include "lighting/frame_fields.glsl"
};

#ifndef HANDED_OVER
layout(std140, binding = 0) uniform FrameBlock {
  mat4 clipFromRender;
  mat4 backdropFromRender;
  Frame frame;
};
#endif
