// Specimens of every cell, and a description of a mesh that does not depend on its numbering.
import {
  blockRanges,
  CELL_TYPES,
  cellMeasures,
  newMesh,
  nodeSupports,
  pointAt,
  shapeOf,
} from '@fieldline/mesh';
import { sourceOfBytes } from '../src/index.ts';
import { MESH_FORMATS, readMesh } from '../src/meshes.ts';
import { bytesOf } from './files.ts';

const CORNERS = {
  vertex: '000',
  line: '000 200',
  triangle: '000 200 020',
  quad: '000 200 220 020',
  tetra: '000 200 020 002',
  pyramid: '000 200 220 020 112',
  prism: '000 200 020 002 202 022',
  hexahedron: '000 200 220 020 002 202 222 022',
};
export const TYPES = Object.keys(CELL_TYPES);
export const LINEAR_TYPES = Object.keys(CORNERS);
export const formatNamed = (name) => MESH_FORMATS.find((format) => format.name === name);
export const WRITERS = MESH_FORMATS.flatMap(({ name, encodings }) =>
  encodings.map((encoding) => [name, encoding]),
);

export const mean = (points) =>
  [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

/** One sheared cell of each type, in a region of its own, with everything that a mesh can carry. */
export function specimen(types = TYPES) {
  const points = [];
  const blocks = types.map((type, cell) => {
    const corners = CORNERS[CELL_TYPES[type][0]].split(' ').map((word) => Array.from(word, Number));
    const nodes = nodeSupports(type).map((support) => {
      const [x, y, z] = mean(support.map((corner) => corners[corner]));
      return points.push([x + y / 4 + 4 * cell - 9, y + z / 2, 1.5 * z]) - 1;
    });
    return { type, nodes: Int32Array.from(nodes) };
  });
  return newMesh(Float64Array.from(points.flat()), blocks, {
    cellRegion: Int32Array.from(types, (_, cell) => 2 * cell + 1),
    regionNames: new Map(types.map((type, cell) => [2 * cell + 1, `a_${type}`])),
    nodeRegion: Int32Array.from(points, (_, node) => node % 3),
    nodeGroups: [{ name: 'held', members: Int32Array.of(0, 2) }],
    cellGroups: [{ name: 'ends', members: Int32Array.from(new Set([0, types.length - 1])) }],
    nodeFields: [
      { name: 'heat', components: 1, values: Float64Array.from(points, ([x]) => x / 8) },
      { name: 'shift', components: 3, values: Float64Array.from(points.flat()) },
    ],
    cellFields: [
      { name: 'load', components: 1, values: Float64Array.from(types, (_, cell) => cell - 0.5) },
    ],
    time: 2.5,
  });
}

export function cellsOf(mesh) {
  return blockRanges(mesh.blocks).flatMap(({ type, nodes, count, width }) =>
    Array.from({ length: count }, (_, cell) => ({
      type,
      nodes: [...nodes.subarray(width * cell, width * (cell + 1))],
    })),
  );
}

/** The cells in order of position, with those of the `features` that each has. */
export function described(mesh, features = []) {
  const groups = (all, member) =>
    all
      .filter(({ members }) => members.includes(member))
      .map(({ name }) => name)
      .sort();
  const values = (fields, row) =>
    Object.fromEntries(
      fields.map(({ name, components: n, values: all }) => [
        name,
        [...all.subarray(n * row, n * (row + 1))],
      ]),
    );
  const cells = cellsOf(mesh).map(({ type, nodes }, cell) => {
    const all = {
      regions: mesh.cellRegion[cell],
      regionNames: mesh.regionNames.get(mesh.cellRegion[cell]),
      nodeRegions: nodes.map((node) => mesh.nodeRegion?.[node]),
      nodeGroups: nodes.map((node) => groups(mesh.nodeGroups, node)),
      cellGroups: groups(mesh.cellGroups, cell),
      nodeFields: nodes.map((node) => values(mesh.nodeFields, node)),
      cellFields: values(mesh.cellFields, cell),
      time: mesh.time,
    };
    const shape = `${type} ${nodes.map((node) => pointAt(mesh.points, node)).join(' ')}`;
    return { shape, ...Object.fromEntries(features.map((feature) => [feature, all[feature]])) };
  });
  return cells.toSorted((a, b) => (a.shape < b.shape ? -1 : 1));
}

export function volumeOf(mesh) {
  const measures = cellMeasures(mesh);
  return cellsOf(mesh).reduce(
    (sum, { type }, cell) => sum + (shapeOf(type).dimension === 3 ? measures[cell] : 0),
    0,
  );
}

export function countsOf({ blocks }) {
  return Object.fromEntries(blockRanges(blocks).map(({ type, count }) => [type, count]));
}

export function written(mesh, name, encoding, warnings = []) {
  return bytesOf(formatNamed(name).write(mesh, (message) => warnings.push(message), encoding));
}

export function read(content, warnings = [], name = 'file') {
  return readMesh(sourceOfBytes(name, Buffer.from(content)), (message) => warnings.push(message));
}
