// Splits 100³ unit cubes, and prints the seconds that took and the volume.
import { cellMeasures, newMesh } from '../../packages/mesh/src/index.ts';
import { splitMesh } from '../../packages/tetrahedralizer/src/split/split.ts';

const [CELLS, ROW] = [100, 101];
const CORNERS = [0, 1, ROW + 1, ROW].concat([0, 1, ROW + 1, ROW].map((at) => at + ROW * ROW));

const digit = (number: number, base: number, place: number): number =>
  Math.floor(number / base ** place) % base;
const points = new Float64Array(3 * ROW ** 3).map((_, at) =>
  digit(Math.floor(at / 3), ROW, at % 3),
);
const nodes = new Int32Array(8 * CELLS ** 3).map((_, at) =>
  [0, 1, 2].reduce(
    (node, axis) => node + digit(at >> 3, CELLS, axis) * ROW ** axis,
    CORNERS[at & 7],
  ),
);
const started = performance.now();
const { mesh } = splitMesh(newMesh(points, [{ type: 'hexahedron', nodes }]));
const seconds = (performance.now() - started) / 1000;
console.log(`${seconds} ${cellMeasures(mesh).reduce((sum, volume) => sum + volume)}`);
