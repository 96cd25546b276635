// The cells of an unstructured mesh. Corners come first; a face or a base runs anticlockwise, seen
// from the rest of the cell. Then come the middles of the edges, of the faces and of the cell.

export interface CellShape {
  readonly dimension: 0 | 1 | 2 | 3;
  readonly corners: number;
  /** In the order of the nodes at their middles. */
  readonly edges: readonly (readonly [number, number])[];
  /** The corners of what bounds the cell; for a solid, each face runs anticlockwise seen from outside. */
  readonly sides: readonly (readonly number[])[];
  /** The corners in an order that turns the cell inside out. */
  readonly mirror: readonly number[];
}

/** Lists of single digits, written as words. */
function lists<List extends number[]>(text: string): List[] {
  return text
    .split(' ')
    .filter(Boolean)
    .map((word) => Array.from(word, Number) as List);
}

function shape(
  dimension: CellShape['dimension'],
  edges: string,
  sides: string,
  mirror: string,
): CellShape {
  return {
    dimension,
    corners: mirror.length,
    edges: lists<[number, number]>(edges),
    sides: lists(sides),
    mirror: lists(mirror)[0],
  };
}

export const CELL_SHAPES = {
  vertex: shape(0, '', '', '0'),
  line: shape(1, '01', '0 1', '10'),
  triangle: shape(2, '01 12 20', '01 12 20', '021'),
  quad: shape(2, '01 12 23 30', '01 12 23 30', '0321'),
  tetra: shape(3, '01 12 20 03 13 23', '021 013 123 032', '0213'),
  pyramid: shape(3, '01 12 23 30 04 14 24 34', '0321 014 124 234 304', '03214'),
  prism: shape(3, '01 12 20 34 45 53 03 14 25', '021 345 0143 1254 2035', '021354'),
  hexahedron: shape(
    3,
    '01 12 23 30 45 56 67 74 04 15 26 37',
    '0473 1265 0154 3762 0321 4567',
    '03214765',
  ),
} as const;

export type ShapeName = keyof typeof CELL_SHAPES;

/** Each type is a shape and a number of nodes. */
export const CELL_TYPES = {
  vertex: ['vertex', 1],
  line: ['line', 2],
  line3: ['line', 3],
  triangle: ['triangle', 3],
  triangle6: ['triangle', 6],
  quad: ['quad', 4],
  quad8: ['quad', 8],
  quad9: ['quad', 9],
  tetra: ['tetra', 4],
  tetra10: ['tetra', 10],
  pyramid: ['pyramid', 5],
  pyramid13: ['pyramid', 13],
  prism: ['prism', 6],
  prism15: ['prism', 15],
  hexahedron: ['hexahedron', 8],
  hexahedron20: ['hexahedron', 20],
  hexahedron27: ['hexahedron', 27],
} as const satisfies Record<string, readonly [ShapeName, number]>;

export type CellType = keyof typeof CELL_TYPES;

export function shapeOf(type: CellType): CellShape {
  return CELL_SHAPES[CELL_TYPES[type][0]];
}

export function nodesPerCell(type: CellType): number {
  return CELL_TYPES[type][1];
}

/** For each node of a cell, the corners that it is the middle of. */
export function nodeSupports(type: CellType): (readonly number[])[] {
  const { corners, edges, sides, dimension } = shapeOf(type);
  const all = Array.from({ length: corners }, (_, corner) => corner);
  const supports = [
    ...all.map((corner) => [corner]),
    ...edges,
    ...(dimension === 3 ? sides : []),
    all,
  ];
  return supports.slice(0, nodesPerCell(type));
}

/** Which node of a cell stands at each place of an order that is given by the supports of its nodes. */
export function nodeOrder(type: CellType, supports: readonly (readonly number[])[]): number[] {
  const key = (corners: readonly number[]): string => corners.toSorted((a, b) => a - b).join();
  const own = nodeSupports(type).map(key);
  return supports.map((corners) => own.indexOf(key(corners)));
}

/** All the nodes of a cell, in an order that turns it inside out. */
export function mirrorOrder(type: CellType): number[] {
  const { mirror } = shapeOf(type);
  return nodeOrder(
    type,
    nodeSupports(type).map((corners) => corners.map((corner) => mirror[corner])),
  );
}
