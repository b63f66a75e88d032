// Files to drop, and a network to break.

import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { dirname, join } from "node:path";

export const [RED, GREEN, BLUE] = [0, 1, 2];

export function file(name, content) {
  const path = join(process.env.SCRATCH, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const CORNERS = [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0];

/** Four corners, then an animation's two times and two translations. */
export const BUFFER = Buffer.from(Float32Array.of(...CORNERS, 0, 2, 0, 0, 0, 1, 0, 0).buffer);

/** A red unlit square. Its variant is green, and its animation slides it along +X. */
export function square({ name = "Other", uri, texture } = {}) {
  const floats = (byteOffset, count, type) => ({
    bufferView: 0,
    componentType: 5126,
    byteOffset,
    count,
    type,
  });
  const material = (baseColorFactor) => ({
    pbrMetallicRoughness: { baseColorFactor, baseColorTexture: texture && { index: 0 } },
    extensions: { KHR_materials_unlit: {} },
    doubleSided: true,
  });
  const extensions = { KHR_materials_variants: { mappings: [{ material: 1, variants: [0] }] } };
  return JSON.stringify({
    asset: { version: "2.0" },
    extensions: { KHR_materials_variants: { variants: [{ name }] } },
    scenes: [{ nodes: [0] }],
    nodes: [{ name, mesh: 0 }],
    meshes: [{ primitives: [{ mode: 5, material: 0, attributes: { POSITION: 0 }, extensions }] }],
    materials: [material([1, 0, 0, 1]), material([0, 1, 0, 1])],
    ...(texture && { textures: [{ source: 0 }], images: [{ uri: texture }] }),
    animations: [
      {
        name,
        samplers: [{ input: 1, output: 2 }],
        channels: [{ sampler: 0, target: { node: 0, path: "translation" } }],
      },
    ],
    accessors: [floats(0, 4, "VEC3"), floats(48, 2, "SCALAR"), floats(56, 2, "VEC3")],
    bufferViews: [{ buffer: 0, byteLength: BUFFER.length }],
    buffers: [
      {
        byteLength: BUFFER.length,
        uri: uri ?? `data:application/octet-stream;base64,${BUFFER.toString("base64")}`,
      },
    ],
  });
}

/** A loopback proxy. `switchTo` cuts its connections, and sends new ones to another port or nowhere. */
export async function proxy(test, first) {
  let target = first;
  const sockets = new Set();
  const server = createServer((client) => {
    if (!target) return client.destroy();
    const upstream = connect(target, "127.0.0.1");
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on("error", () => to.destroy()).pipe(to);
    }
  });
  const switchTo = (port) => {
    target = port;
    for (const socket of sockets) socket.destroy();
  };
  await once(server.listen(0, "127.0.0.1"), "listening");
  test.after(() => {
    switchTo(undefined);
    server.close();
  });
  return { port: server.address().port, switchTo };
}
