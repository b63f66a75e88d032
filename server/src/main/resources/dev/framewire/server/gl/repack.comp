// From tight rows of RGBA bytes or floats to rows of a narrower format. An invocation writes one
// word of one row.
layout(local_size_x = 64) in;

layout(std430, binding = 0) readonly buffer Source { uint source[]; };
layout(std430, binding = 1) buffer Destination { uint destination[]; };

layout(location = 0) uniform uint sourceStart;
layout(location = 1) uniform uint destinationStart;
layout(location = 2) uniform uint width;
layout(location = 3) uniform uint stride;
layout(location = 4) uniform uint texelBytes;
layout(location = 5) uniform uint componentBytes;

uint byteOfRow(uint row, uint offset) {
  uint texel = row * width + offset / texelBytes;
  uint within = offset % texelBytes;
  if (componentBytes == 1u) {
    return (source[sourceStart / 4u + texel] >> (8u * within)) & 0xFFu;
  }
  uint bits = source[sourceStart / 4u + 4u * texel + within / componentBytes];
  if (componentBytes == 2u) {
    bits = packHalf2x16(vec2(uintBitsToFloat(bits), 0.0));
  }
  return (bits >> (8u * (within % componentBytes))) & 0xFFu;
}

void main() {
  uint row = gl_GlobalInvocationID.y;
  uint first = destinationStart + row * stride;
  uint word = first / 4u + gl_GlobalInvocationID.x;
  uint mask = 0u;
  uint value = 0u;
  for (uint i = 0u; i < 4u; i++) {
    uint at = 4u * word + i;
    if (at >= first && at < first + width * texelBytes) {
      mask |= 0xFFu << (8u * i);
      value |= byteOfRow(row, at - first) << (8u * i);
    }
  }
  if (mask == 0xFFFFFFFFu) {
    destination[word] = value;
  } else if (mask != 0u) {
    // The rest of the word is another row's, or is skipped.
    atomicAnd(destination[word], ~mask);
    atomicOr(destination[word], value);
  }
}
