// Makes samples/radio.glb: node samples/generator/radio.mjs
import { writeFileSync } from 'node:fs';
import { Glb } from './glb.mjs';
import { arc, bead, circle, face, join, moved, outline, slab, sweep } from './shapes.mjs';
import * as paint from './textures.mjs';

const glb = new Glb();
const image = (png) => ({ index: glb.texture(png) });

function material(name, color, metallicFactor, roughnessFactor, more = {}) {
  const base = Array.isArray(color) ? { baseColorFactor: [...color, 1] } : { baseColorTexture: color };
  const pbrMetallicRoughness = { ...base, metallicFactor, roughnessFactor };
  return glb.add('materials', { name, pbrMetallicRoughness, ...more });
}

const lacquer = {
  extensions: { KHR_materials_clearcoat: { clearcoatFactor: 1, clearcoatRoughnessFactor: 0.06 } },
};
const grain = image(paint.walnut());
const scale = image(paint.dial());
const finishes = {
  Teal: material('Teal enamel', [0.015, 0.24, 0.27], 0, 0.45, lacquer),
  Coral: material('Coral enamel', [0.72, 0.11, 0.05], 0, 0.45, lacquer),
  Mustard: material('Mustard enamel', [0.8, 0.45, 0.04], 0, 0.45, lacquer),
  Walnut: material('Lacquered walnut', grain, 0, 0.5, lacquer),
};
const wood = material('Walnut', grain, 0, 0.5);
const ivory = material('Ivory', [0.8, 0.74, 0.6], 0, 0.35);
const brass = material('Brass', [0.93, 0.68, 0.32], 1, 0.22);
const red = material('Needle', [0.65, 0.03, 0.02], 0, 0.35);
const rubber = material('Rubber', [0.025, 0.022, 0.02], 0, 0.7);
const cloth = material('Cloth', image(paint.cloth()), 0, 0.85, {
  normalTexture: image(paint.clothNormals()),
});
const dial = material('Dial', scale, 0, 0.3, {
  emissiveTexture: scale,
  emissiveFactor: [0.16, 0.11, 0.04],
});

const part = (mesh, index, uv) => ({ ...glb.primitive(mesh, uv), material: index });
const tiled = (metres) => (value) => value / metres;
const mesh = (name, ...primitives) => glb.add('meshes', { name, primitives });
const node = (name, index, translation, rotation) =>
  glb.add('nodes', { name, mesh: index, translation, rotation });
const aboutZ = (degrees) => [0, 0, Math.sin((degrees * Math.PI) / 360), Math.cos((degrees * Math.PI) / 360)];

const FRONT = 0.056;
const PANEL = FRONT - 0.005;

function cabinet() {
  const edge = outline(0.3, 0.19, 0.042, 12);
  const profile = [
    ...arc(-0.022, -FRONT + 0.022, 0.022, -1, 0, 8),
    ...arc(-0.011, FRONT - 0.011, 0.011, 0, 1, 7),
    ...arc(-0.012, FRONT - 0.004, 0.004, 1, 2),
    ...arc(-0.012, PANEL, 0.004, 2, 2, 1).slice(1),
  ];
  const shell = join(sweep(edge, profile), face(edge, -FRONT, -1, 0.022));
  const mappings = Object.values(finishes).map((index, i) => ({ material: index, variants: [i] }));
  const vents = [-2, -1, 0, 1, 2].map((row) =>
    moved(face(outline(0.16, 0.006, 0.003, 3), -FRONT - 0.0003, -1), 0, 0.015 * row, 0),
  );
  return mesh(
    'Cabinet',
    { ...part(shell, finishes.Teal, tiled(0.2)), extensions: { KHR_materials_variants: { mappings } } },
    part(face(edge, PANEL, 1, 0.015), ivory),
    part(bead(outline(0.267, 0.157, 0.0255), PANEL + 0.001, 0.0017), brass),
    part(join(...vents), rubber),
  );
}

function speaker() {
  const edge = outline(0.136, 0.132, 0.016, 6);
  const bar = slab(outline(0.136, 0.003, 0.0014, 1), PANEL, PANEL + 0.004, 0.0012, 2);
  const bars = [-1, 0, 1].map((row) => moved(bar, 0, 0.011 * row - 0.028, 0));
  return mesh(
    'Speaker',
    part(face(edge, PANEL + 0.001), cloth, tiled(0.026)),
    part(join(bead(edge, PANEL + 0.0015, 0.0026), ...bars), brass),
  );
}

function tuner() {
  const radius = 0.041;
  const edge = circle(radius, 14);
  return mesh(
    'Dial',
    part(face(edge, PANEL + 0.001), dial, (value) => 0.5 + value / radius / 2),
    part(join(bead(edge, PANEL + 0.002, 0.0036), slab(circle(0.006, 5), PANEL, PANEL + 0.008, 0.002)), brass),
  );
}

function handle() {
  const loop = outline(0.2, 0.1, 0.022, 8).filter(({ y }) => y > 0);
  const foot = (x) => ({ x, y: 0, dx: Math.sign(x), dy: 0 });
  const path = [foot(0.1), ...loop, foot(-0.1)];
  return mesh('Handle', part(sweep(path, arc(0, 0, 0.0036, -2, 2, 12)), brass));
}

const needle = mesh(
  'Needle',
  part(moved(slab(outline(0.0024, 0.044, 0.0011, 2), PANEL + 0.003, PANEL + 0.005, 0.0006, 1), 0, 0.011, 0), red),
);
const knob = mesh(
  'Knob',
  part(slab(circle(0.0145, 8), PANEL, PANEL + 0.018, 0.003), wood, tiled(0.1)),
  part(join(slab(circle(0.009, 8), PANEL, PANEL + 0.019, 0.001, 2), bead(circle(0.0155, 8), PANEL, 0.002)), brass),
  part(moved(face(outline(0.0016, 0.006, 0.0007, 1), PANEL + 0.0192), 0, 0.004, 0), rubber),
);
const grip = mesh('Grip', part(slab(circle(0.0085, 6), -0.058, 0.058, 0.004), wood, tiled(0.1)));
const socket = mesh('Socket', part(slab(circle(0.009, 6), -0.004, 0.005, 0.003), brass));
const runner = mesh('Foot', part(slab(outline(0.022, 0.02, 0.007, 4), -0.05, 0.05, 0.004), wood, tiled(0.1)));

const needleNode = node('Needle', needle, [0.076, 0.021, 0], aboutZ(-40));
const tuningNode = node('Tuning knob', knob, [0.1, -0.048, 0], aboutZ(-80));
const upright = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
const children = [
  node('Cabinet', cabinet()),
  node('Speaker', speaker(), [-0.052, 0, 0]),
  node('Dial', tuner(), [0.076, 0.021, 0]),
  needleNode,
  node('Volume knob', knob, [0.052, -0.048, 0], aboutZ(35)),
  tuningNode,
  node('Handle', handle(), [0, 0.084, 0]),
  node('Grip', grip, [0, 0.134, 0], [0, Math.SQRT1_2, 0, Math.SQRT1_2]),
  ...Object.entries({ Left: -1, Right: 1 }).flatMap(([side, x]) => [
    node(`${side} socket`, socket, [0.1 * x, 0.095, 0], upright),
    node(`${side} foot`, runner, [0.09 * x, -0.099, 0]),
  ]),
];
const root = glb.add('nodes', { name: 'Radio', translation: [0, 0.109, 0], children });
glb.json.scene = glb.add('scenes', { nodes: [root] });

const times = Array.from({ length: 33 }, (_, key) => key / 8);
const input = glb.floats(times, 'SCALAR');
const turning = (gear) => {
  const angle = (time) => gear * (-40 + 85 * Math.sin((time * Math.PI) / 2));
  return { input, output: glb.floats(times.flatMap((time) => aboutZ(angle(time))), 'VEC4') };
};
glb.add('animations', {
  name: 'Tune',
  samplers: [turning(1), turning(2)],
  channels: [needleNode, tuningNode].map((index, sampler) => ({ sampler, target: { node: index, path: 'rotation' } })),
});

glb.json.extensionsUsed = ['KHR_materials_clearcoat', 'KHR_materials_variants'];
glb.json.extensions = { KHR_materials_variants: { variants: Object.keys(finishes).map((name) => ({ name })) } };
writeFileSync(new URL('../radio.glb', import.meta.url), glb.bytes());
