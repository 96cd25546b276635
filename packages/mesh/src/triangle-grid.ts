// The structured mesh of triangles. This file is the one definition of its connectivity.

/**
 * Node (k, l), counted from 0, is at k + kMax * l. The edge from a node to the next in its row has
 * one triangle above it, number 2 × node, and one below, 2 × node + 1.
 */
export interface TriangleGrid {
  /** The numbers of nodes along x and y. */
  readonly kMax: number;
  readonly lMax: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** 0 is outside the solution area. */
  readonly nodeRegion: Uint16Array;
  /** By triangle number; 0 also where there is no such triangle. */
  readonly triangleRegion: Uint16Array;
}

type Size = Pick<TriangleGrid, 'kMax' | 'lMax'>;

/** Whether row `l` is set off to the right of its two neighbours, as the first is. */
export function isRowAhead(l: number): boolean {
  return l % 2 === 0;
}

/** The numbers of the triangles that exist, and the three nodes of each, anticlockwise. */
export function gridTriangles({ kMax, lMax }: Size): { numbers: Int32Array; nodes: Int32Array } {
  const numbers = new Int32Array(2 * (kMax - 1) * (lMax - 1));
  const nodes = new Int32Array(3 * numbers.length);
  let count = 0;
  const add = (number: number, a: number, b: number, c: number): void => {
    nodes[3 * count] = a;
    nodes[3 * count + 1] = b;
    nodes[3 * count + 2] = c;
    numbers[count++] = number;
  };
  for (let l = 0; l < lMax; l++) {
    const apex = isRowAhead(l) ? 1 : 0;
    for (let node = kMax * l; node < kMax * (l + 1) - 1; node++) {
      if (l + 1 < lMax) add(2 * node, node, node + 1, node + kMax + apex);
      if (l > 0) add(2 * node + 1, node + 1, node, node - kMax + apex);
    }
  }
  return { numbers, nodes };
}

/** The six neighbours of a node, anticlockwise from +x; −1 for each that is beyond the grid. */
export function gridNeighbours({ kMax, lMax }: Size, node: number): number[] {
  const [k, l] = [node % kMax, Math.floor(node / kMax)];
  const right = isRowAhead(l) ? k + 1 : k;
  const at = (column: number, row: number): number =>
    column >= 0 && column < kMax && row >= 0 && row < lMax ? column + kMax * row : -1;
  return [
    at(k + 1, l),
    at(right, l + 1),
    at(right - 1, l + 1),
    at(k - 1, l),
    at(right - 1, l - 1),
    at(right, l - 1),
  ];
}
