// Writes the two STL parts of desk.scene.json: node samples/generator/parts.mjs
import { writeFileSync } from 'node:fs';
import { circle, face, join, outline, sweep } from './shapes.mjs';

/** Binary STL, in millimetres and with +Z up, as such files usually are. */
function writeStl(name, { positions, indices }) {
  const bytes = Buffer.alloc(84 + (50 * indices.length) / 3);
  bytes.write('Framewire');
  bytes.writeUInt32LE(indices.length / 3, 80);
  indices.forEach((vertex, corner) => {
    const at = 96 + 50 * Math.floor(corner / 3) + 12 * (corner % 3);
    for (const axis of [0, 1, 2]) bytes.writeFloatLE(positions[3 * vertex + axis], at + 4 * axis);
  });
  writeFileSync(new URL(`../${name}`, import.meta.url), bytes);
}

const profile = (...points) => points.map(([out, z]) => ({ out, z, nOut: 0, nZ: 0 }));

const top = outline(760, 420, 30, 6);
writeStl('board.stl', join(face(top, -20, -1), sweep(top, profile([0, -20], [0, -3], [-3, 0])), face(top, 0, 1, 3)));

// A flanged bushing with a counterbore, from the bore outward and back.
const wall = profile([0, 0], [32, 0], [32, 8], [30, 10], [14, 10], [14, 46], [12, 48], [6, 48], [6, 34], [0, 34], [0, 0]);
writeStl('bushing.stl', sweep(circle(14, 12), wall));
