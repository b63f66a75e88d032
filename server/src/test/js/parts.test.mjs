// The viewer's modules that need no browser.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";

const load = (name) => import(`../../main/resources/dev/framewire/server/http/viewer/${name}.js`);
const { Folder } = await load("folder");
const { reference } = await load("names");
const { Orbit } = await load("orbit");
const { sha256 } = await load("sha256");

const folderOf = (...paths) => new Folder(new Map(paths.map((path) => [path, path])));

test("the hash is SHA-256 at every boundary of a block and a piece", async () => {
  const mebibyte = 1 << 20;
  for (const size of [0, 1, 55, 56, 63, 64, 65, mebibyte - 1, mebibyte, 2 * mebibyte + 57]) {
    const bytes = Uint8Array.from({ length: size }, (_, i) => (i * i + size) % 251);
    const expected = createHash("sha256").update(bytes).digest("hex");
    assert.equal(await sha256(new Blob([bytes]), () => {}, null), expected);
    assert.equal(await sha256(new Blob([bytes]), () => {}), expected);
  }
});

test("a folder offers its models, and no hidden ones", () => {
  const folder = folderOf("a/b/c.glb", "a/z.OBJ", "a/z.mtl", "a/y.gltf", "a/._y.gltf", "a/t.png");
  assert.deepEqual(folder.models(), ["a/y.gltf", "a/z.OBJ", "a/b/c.glb"]);
  assert.deepEqual(folderOf("download").models(), ["download"]);
  assert.deepEqual(folderOf("sky.hdr").models(), []);
  assert.equal(folderOf("sky.hdr").panorama(), "sky.hdr");
});

test("a side file is found under its author's path and letter case", () => {
  const folder = folderOf("a/old/wood.png", "a/maps/Wood.png", "b/maps/wood.png");
  assert.equal(folder.find("a/old/wood.png"), "a/old/wood.png");
  assert.equal(folder.find("b/C:\\art\\Maps\\WOOD.PNG"), "b/maps/wood.png");
  assert.equal(folder.find("a/steel.png"), undefined);
});

test("an index is not mistaken for another item's name", () => {
  assert.equal(reference(["red", "blue"], 1), "1");
  assert.equal(reference(["1", "2"], 1), "01");
});

test("a pan keeps the model under the pointer, and a turn stops short of the poles", () => {
  const orbit = new Orbit();
  orbit.observe({ theta: 90, phi: 90, radius: 1, fov: 90, target: { x: 0, y: 0, z: 0 } });
  orbit.pan(0.5, 0.25);
  const { x, y, z } = orbit.current.target;
  assert.ok(Math.hypot(x, y - 0.5, z - 1) < 1e-9);
  orbit.turn(10, 500);
  assert.deepEqual([orbit.current.theta, orbit.current.phi], [80, 1]);
  orbit.reset();
  assert.equal(orbit.own, null);
});
