// The last members of frame.glsl's Frame; LightingPlan.java writes them.
float environmentSize;
// The radiance of a lit sheet behind the model, which only transmission shows.
float sweep;
float environmentIntensity;
// Of the environment's rotation about +Y.
float environmentCos;
float environmentSin;
// The pixels across one texel of the occlusion texture.
float occlusionStep;
