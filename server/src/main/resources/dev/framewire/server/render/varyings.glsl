// The vertex stage defines VARYING as out, and the fragment stage as in.
VARYING vec3 position;
VARYING vec3 vertexNormal;
#ifdef TANGENTS
VARYING vec4 vertexTangent;
#endif
#ifdef COLORS
VARYING vec4 vertexColor;
#endif
#if UV_SETS > 0
VARYING vec2 uvs[UV_SETS];
#endif
#if defined(VOLUME) || defined(WRITE_LABELS) || defined(WRITE_EDGES)
#define INSTANCE_VARYING
// The id that the pass writes, and the instance's scale; for labels, its node and its object.
flat VARYING vec2 instance;
#endif
