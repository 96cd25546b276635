import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOfBytes } from '@fieldline/formats';
import { readMesh } from '@fieldline/formats/meshes';
import { writeVtu } from '@fieldline/formats/vtu';
import { newMesh } from '@fieldline/mesh';
// The bundle runs twice as fast as the sources do under the test runner.
import { tetrahedralizer } from '../../../dist/lib/tetrahedralizer.js';
import { project, readText } from '../../../test/support/index.ts';

export const bytesOf = (mesh) =>
  Buffer.concat([...writeVtu(mesh)].map((part) => Buffer.from(part)));

export function meshIn(folder, name) {
  return readMesh(sourceOfBytes(name, readFileSync(join(folder, name))), () => {});
}

/** Runs the first of `files`, and reads the mesh back. */
export async function run(files, options = {}) {
  const folder = project(files);
  const summary = await tetrahedralizer(join(folder, Object.keys(files)[0]), options);
  const name = summary.writes.findLast((one) => /\.vtu$/i.test(one));
  const listing = readText(
    folder,
    summary.writes.find((one) => /\.tls$/i.test(one)),
  );
  return { ...summary, folder, listing, mesh: name && meshIn(folder, name) };
}

export const runMesh = (mesh, options) => run({ 'in.vtu': bytesOf(mesh) }, options);
export const runPoints = (points, options) =>
  run({ 'in.xyz': points.map((point) => point.join(' ')).join('\n') }, options);
export const runDeck = (...lines) => run({ 'deck.x3d': `${lines.flat().join('\n')}\nfinish\n` });

export const rowsOf = (values, width) =>
  Array.from({ length: values.length / width }, (_, row) => [
    ...values.subarray(width * row, width * (row + 1)),
  ]);
export const pointsOf = ({ points }) => rowsOf(points, 3);
export const fieldOf = ({ nodeFields }, name) => [
  ...nodeFields.find((one) => one.name === name).values,
];
export const cellsOf = ({ blocks }, type, width) =>
  rowsOf(blocks.find((block) => block.type === type)?.nodes ?? new Int32Array(), width);

export const minus = (a, b) => a.map((value, at) => value - b[at]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) =>
  [0, 1, 2].map((n) => a[(n + 1) % 3] * b[(n + 2) % 3] - a[(n + 2) % 3] * b[(n + 1) % 3]);
export const volumeOf = ([a, b, c, d]) => dot(cross(minus(b, a), minus(c, a)), minus(d, a)) / 6;
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function shuffled(values, random) {
  return values
    .map((value) => [random(), value])
    .sort(([a], [b]) => a - b)
    .map(([, value]) => value);
}

export function lattice(n, place = (point) => point) {
  return Array.from({ length: n ** 3 }, (_, at) =>
    place([at % n, Math.floor(at / n) % n, Math.floor(at / n / n)]),
  );
}

/** n³ unit cubes. `numbers` gives each node of the lattice its number. */
export function cubes(n, { place, numbers } = {}) {
  const positions = lattice(n + 1, place);
  const ids = numbers ?? [...positions.keys()];
  const points = new Float64Array(3 * positions.length);
  positions.forEach((point, at) => points.set(point, 3 * ids[at]));
  const nodes = lattice(n).flatMap(([i, j, k]) =>
    ['000', '100', '110', '010', '001', '101', '111', '011'].map(
      ([u, v, w]) => ids[i + +u + (n + 1) * (j + +v + (n + 1) * (k + +w))],
    ),
  );
  return newMesh(points, [{ type: 'hexahedron', nodes: Int32Array.from(nodes) }], {
    cellRegion: new Int32Array(n ** 3).fill(1),
  });
}

/** The least volume and the sum, the faces without a twin, and how many are there twice the same way round. */
export function surveyOf(mesh) {
  const points = pointsOf(mesh);
  const tetrahedra = cellsOf(mesh, 'tetra', 4);
  const volumes = tetrahedra.map((nodes) => volumeOf(nodes.map((node) => points[node])));
  const keyOf = (face) => {
    const at = face.indexOf(Math.min(...face));
    return [0, 1, 2].map((step) => face[(at + step) % 3]).join();
  };
  const faces = tetrahedra.flatMap(([a, b, c, d]) => [
    [a, c, b],
    [a, b, d],
    [b, c, d],
    [a, d, c],
  ]);
  const keys = new Set(faces.map(keyOf));
  const outer = faces.filter((face) => !keys.has(keyOf(face.toReversed())));
  const areaOf = ([a, b, c]) =>
    Math.hypot(...cross(minus(points[b], points[a]), minus(points[c], points[a]))) / 2;
  return {
    least: volumes.reduce((a, b) => Math.min(a, b)),
    volume: sum(volumes),
    outer: outer.map(keyOf).sort(),
    area: sum(outer.map(areaOf)),
    clashes: faces.length - keys.size,
  };
}

/** How deep the deepest point is in the sphere of any tetrahedron, as a share of its radius squared. */
export function deepestInSphere(mesh) {
  const points = pointsOf(mesh);
  let deepest = 0;
  for (const nodes of cellsOf(mesh, 'tetra', 4)) {
    const [origin, ...others] = nodes.map((node) => points[node]);
    const [u, v, w] = others.map((corner) => minus(corner, origin));
    const terms = [
      [u, v, w],
      [v, w, u],
      [w, u, v],
    ].map(([a, b, c]) => cross(b, c).map((value) => value * dot(a, a)));
    const offset = [0, 1, 2].map(
      (axis) => sum(terms.map((term) => term[axis])) / (2 * dot(u, cross(v, w))),
    );
    const [x, y, z] = origin.map((value, axis) => value + offset[axis]);
    for (const point of points) {
      const square = (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2;
      deepest = Math.max(deepest, 1 - square / dot(offset, offset));
    }
  }
  return deepest;
}
