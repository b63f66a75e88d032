layout(local_size_x = 64) in;

layout(std430, binding = 0) readonly buffer Source { uint source[]; };
layout(std430, binding = 1) writeonly buffer Destination { uint destination[]; };

layout(location = 0) uniform uint sourceStart;
layout(location = 1) uniform uint destinationStart;
layout(location = 2) uniform uint count;
layout(location = 3) uniform uint lastVertex;

void main() {
  uint i = gl_GlobalInvocationID.x;
  if (i < count) {
    destination[destinationStart / 4u + i] = min(source[sourceStart / 4u + i], lastVertex);
  }
}
