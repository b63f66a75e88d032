/** Gathers a glTF document and its one buffer. Each method that adds something returns its index. */
export class Glb {
  json = { asset: { version: '2.0', generator: 'Framewire' } };
  #parts = [];
  #length = 0;

  add(list, item) {
    return (this.json[list] ??= []).push(item) - 1;
  }

  texture(png) {
    const source = this.add('images', { mimeType: 'image/png', bufferView: this.#view(png) });
    return this.add('textures', { source });
  }

  floats(values, type, target) {
    const size = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 }[type];
    const array = Float32Array.from(values);
    const bound = (pick) =>
      Array.from({ length: size }, (_, c) => pick(...array.filter((_, i) => i % size === c)));
    return this.add('accessors', {
      bufferView: this.#view(Buffer.from(array.buffer), target),
      componentType: 5126,
      count: array.length / size,
      type,
      min: bound(Math.min),
      max: bound(Math.max),
    });
  }

  /** A primitive with no material. `uv` maps each of the mesh's texture coordinates, if it needs any. */
  primitive({ positions, normals, uvs, indices }, uv) {
    return {
      attributes: {
        POSITION: this.floats(positions, 'VEC3', 34962),
        NORMAL: this.floats(normals, 'VEC3', 34962),
        TEXCOORD_0: uv && this.floats(uvs.map(uv), 'VEC2', 34962),
      },
      indices: this.add('accessors', {
        bufferView: this.#view(Buffer.from(Uint16Array.from(indices).buffer), 34963),
        componentType: 5123,
        count: indices.length,
        type: 'SCALAR',
      }),
    };
  }

  bytes() {
    const text = JSON.stringify({ ...this.json, buffers: [{ byteLength: this.#length }] });
    const json = Buffer.from(text.padEnd((text.length + 3) & ~3));
    const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
    return Buffer.concat([
      words(0x46546c67, 2, 28 + json.length + this.#length, json.length, 0x4e4f534a),
      json,
      words(this.#length, 0x004e4942),
      ...this.#parts,
    ]);
  }

  #view(bytes, target) {
    const view = { buffer: 0, byteOffset: this.#length, byteLength: bytes.length, target };
    this.#parts.push(bytes, Buffer.alloc(-bytes.length & 3));
    this.#length += (bytes.length + 3) & ~3;
    return this.add('bufferViews', view);
  }
}
