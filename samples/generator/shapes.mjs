// Meshes as { positions, normals, uvs, indices }, in metres. Texture coordinates are in metres too.

const QUARTER = Math.PI / 2;

/** Joins rows of [position, normal, uv] vertices into quads. */
function grid(rows) {
  const width = rows[0].length;
  const indices = [];
  for (let row = 0; row + 1 < rows.length; row++) {
    for (let a = row * width; a + 1 < (row + 1) * width; a++) {
      indices.push(a, a + 1, a + width + 1, a, a + width + 1, a + width);
    }
  }
  const part = (index) => rows.flat().flatMap((vertex) => vertex[index]);
  return { positions: part(0), normals: part(1), uvs: part(2), indices };
}

/** One mesh from several. */
export function join(...meshes) {
  const all = { positions: [], normals: [], uvs: [], indices: [] };
  for (const mesh of meshes) {
    const first = all.positions.length / 3;
    all.indices.push(...mesh.indices.map((index) => first + index));
    ['positions', 'normals', 'uvs'].forEach((name) => all[name].push(...mesh[name]));
  }
  return all;
}

export function moved(mesh, ...offset) {
  return { ...mesh, positions: mesh.positions.map((value, i) => value + offset[i % 3]) };
}

/** A rounded rectangle in the XY plane, as points with their outward directions. */
export function outline(width, height, radius, steps = 10) {
  const points = [];
  for (let corner = 0; corner < 4; corner++) {
    const x = (corner === 0 || corner === 3 ? 1 : -1) * (width / 2 - radius);
    const y = (corner < 2 ? 1 : -1) * (height / 2 - radius);
    for (let step = radius * 2 === width && width === height ? 1 : 0; step <= steps; step++) {
      const angle = (corner + step / steps) * QUARTER;
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
      points.push({ x: x + radius * dx, y: y + radius * dy, dx, dy });
    }
  }
  // The seam lies underneath.
  const seam = (3 * points.length) / 4;
  return [...points.slice(seam), ...points.slice(0, seam + 1)];
}

export const circle = (radius, steps = 10) => outline(2 * radius, 2 * radius, radius, steps);

/** Part of a profile: an arc about (out, z). Angles are quarter turns from outward toward +Z. */
export function arc(out, z, radius, from, to, steps = 4) {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = (from + ((to - from) * step) / steps) * QUARTER;
    const [nOut, nZ] = [Math.cos(angle), Math.sin(angle)];
    return { out: out + radius * nOut, z: z + radius * nZ, nOut, nZ };
  });
}

/** Carries a profile around an outline. */
export function sweep(path, profile) {
  const lengths = (points, distance) => {
    let sum = 0;
    return points.map((point, i) => (sum += i && distance(points[i - 1], point)));
  };
  const us = lengths(path, (a, b) => Math.hypot(a.x - b.x, a.y - b.y));
  const vs = lengths(profile, (a, b) => Math.hypot(a.out - b.out, a.z - b.z));
  return grid(
    profile.map(({ out, z, nOut, nZ }, row) =>
      path.map(({ x, y, dx, dy }, i) => [
        [x + out * dx, y + out * dy, z],
        [nOut * dx, nOut * dy, nZ],
        [us[i], vs[row]],
      ]),
    ),
  );
}

/** The flat inside of an outline, facing +Z or, with `side` -1, the other way. */
export function face(path, z, side = 1, inset = 0) {
  const rim = path.map(({ x, y, dx, dy }) => [x - inset * dx, y - inset * dy]).slice(1);
  const points = [[0, 0], ...(side > 0 ? rim : rim.reverse())];
  return {
    positions: points.flatMap((point) => [...point, z]),
    normals: points.flatMap(() => [0, 0, side]),
    uvs: points.flatMap(([x, y]) => [x, -y]),
    indices: rim.flatMap((_, i) => [0, i + 1, ((i + 1) % rim.length) + 1]),
  };
}

/** A solid with rounded edges, between two depths. */
export function slab(path, back, front, bevel, steps = 3) {
  const profile = [
    ...arc(-bevel, back + bevel, bevel, -1, 0, steps),
    ...arc(-bevel, front - bevel, bevel, 0, 1, steps),
  ];
  return join(sweep(path, profile), face(path, back, -1, bevel), face(path, front, 1, bevel));
}

/** A half-round moulding along an outline. */
export const bead = (path, z, radius) => sweep(path, arc(0, z, radius, -0.5, 2.5, 6));
