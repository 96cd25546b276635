import { nodesPerCell, type CellType } from '@fieldline/mesh';
import { orderOf } from '../meshes/rows.ts';

export interface GmshElement {
  readonly code: number;
  readonly type: CellType;
  /** The number of nodes in the file. Those past our type's are the middles of faces. */
  readonly width: number;
  readonly order?: readonly number[];
}

const PYRAMID = '0 1 2 3 4 01 03 04 12 14 23 24 34';
const PRISM = '0 1 2 3 4 5 01 02 03 12 14 25 34 35 45';
const HEXAHEDRON =
  '0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567';

function element(code: number, type: CellType, supports?: string, extra = 0): GmshElement {
  const order = supports === undefined ? undefined : orderOf(type, supports);
  return { code, type, width: nodesPerCell(type) + extra, order };
}

const ELEMENTS = [
  element(15, 'vertex'),
  element(1, 'line'),
  element(2, 'triangle'),
  element(3, 'quad'),
  element(4, 'tetra'),
  element(5, 'hexahedron'),
  element(6, 'prism'),
  element(7, 'pyramid'),
  element(8, 'line3'),
  element(9, 'triangle6'),
  element(10, 'quad9'),
  element(11, 'tetra10', '0 1 2 3 01 12 20 03 23 13'),
  element(12, 'hexahedron27', HEXAHEDRON),
  element(13, 'prism15', PRISM, 3),
  element(14, 'pyramid13', PYRAMID, 1),
  element(16, 'quad8'),
  element(17, 'hexahedron20', HEXAHEDRON),
  element(18, 'prism15', PRISM),
  element(19, 'pyramid13', PYRAMID),
];

export const ELEMENT_OF_CODE = new Map(ELEMENTS.map((each) => [each.code, each]));
export const ELEMENT_OF_TYPE = Object.fromEntries(
  ELEMENTS.map((each) => [each.type, each]),
) as Record<CellType, GmshElement>;
