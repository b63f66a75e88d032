// What the passes that read a drawn scene share; Compositor.java writes it.
struct Canvas {
  // Turns (ndc, 1) into the direction of a pixel's ray.
  mat3 rays;
  // Premultiplied.
  vec4 background;
  // The scene's target, in the pixels of this one.
  vec2 sceneOrigin;
  vec2 sceneSize;
  // Of the skybox.
  float exposure;
  // What a sum is multiplied by, to make it a mean.
  float share;
};
