import { shapeOf } from './cell-types.ts';
import { blockRanges, totalCells, type Mesh } from './unstructured.ts';

/** Whether every node has the same z. */
export function isFlat({ points }: Pick<Mesh, 'points'>): boolean {
  for (let at = 5; at < points.length; at += 3) if (points[at] !== points[2]) return false;
  return true;
}

/**
 * The volume, area or length of each cell, from its corners; a face of four is bilinear. A volume
 * is negative if the cell is inside out, and an area if the mesh is flat and the cell runs clockwise.
 */
export function cellMeasures(mesh: Pick<Mesh, 'points' | 'blocks'>): Float64Array {
  const { points } = mesh;
  const measures = new Float64Array(totalCells(mesh.blocks));
  const flat = isFlat(mesh);
  // The corners, less the first.
  const [x, y, z] = [new Float64Array(8), new Float64Array(8), new Float64Array(8)];
  for (const { type, nodes, first, count, width } of blockRanges(mesh.blocks)) {
    const { dimension, corners, sides } = shapeOf(type);
    const polygons = dimension === 3 ? sides : dimension === 2 ? [sides.map(([from]) => from)] : [];
    // A triangle is a quadrilateral with its last corner twice.
    const faces = Int32Array.from(polygons.flatMap(([a, b, c, d = c]) => [a, b, c, d]));
    for (let cell = 0; cell < count; cell++) {
      const origin = 3 * nodes[width * cell];
      for (let corner = 1; corner < corners; corner++) {
        const at = 3 * nodes[width * cell + corner];
        x[corner] = points[at] - points[origin];
        y[corner] = points[at + 1] - points[origin + 1];
        z[corner] = points[at + 2] - points[origin + 2];
      }
      let sum = dimension === 1 ? Math.hypot(x[1], y[1], z[1]) : 0;
      for (let face = 0; face < faces.length; face += 4) {
        const a = faces[face];
        const b = faces[face + 1];
        const c = faces[face + 2];
        const d = faces[face + 3];
        // Twice the area vector is the cross product of the diagonals.
        const nx = (y[c] - y[a]) * (z[d] - z[b]) - (z[c] - z[a]) * (y[d] - y[b]);
        const ny = (z[c] - z[a]) * (x[d] - x[b]) - (x[c] - x[a]) * (z[d] - z[b]);
        const nz = (x[c] - x[a]) * (y[d] - y[b]) - (y[c] - y[a]) * (x[d] - x[b]);
        if (dimension === 2) sum = (flat ? nz : Math.hypot(nx, ny, nz)) / 2;
        else {
          sum +=
            nx * (x[a] + x[b] + x[c] + x[d]) +
            ny * (y[a] + y[b] + y[c] + y[d]) +
            nz * (z[a] + z[b] + z[c] + z[d]);
        }
      }
      measures[first + cell] = dimension === 3 ? sum / 24 : sum;
    }
  }
  return measures;
}
