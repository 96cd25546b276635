import type { CellType } from '@fieldline/mesh';

type ByCount = Readonly<Record<string, CellType | undefined>>;

/** Each pattern catches the digits that tell the members of a family apart. */
const FAMILIES: readonly (readonly [RegExp, ByCount])[] = [
  [
    /^(?:[ADQ]?C3D|DCC3D|EC3D|EMC3D|COH3D|F3D|SC)(\d+)/,
    {
      4: 'tetra',
      5: 'pyramid',
      6: 'prism',
      8: 'hexahedron',
      10: 'tetra10',
      15: 'prism15',
      20: 'hexahedron20',
    },
  ],
  [
    /^(?:CPS|CPEG?|CG?AX|[AD]C2D|[AD]CAX|COH2D|COHAX|M3D|R3D|SFM3D|DS|STRI|S)(\d)/,
    { 3: 'triangle', 4: 'quad', 6: 'triangle6', 8: 'quad8', 9: 'quad9' },
  ],
  [/^(?:T[23]D|R2D|RB[23]D|[AD]C1D)(\d)/, { 2: 'line', 3: 'line3' }],
  [/^(?:B[23]|PIPE[23]|SAX)(\d)/, { 1: 'line', 2: 'line3', 3: 'line' }],
  [/^(SPRINGA|DASHPOTA|MASS)$/, { SPRINGA: 'line', DASHPOTA: 'line', MASS: 'vertex' }],
];

export function cellTypeOf(element: string): CellType | undefined {
  return FAMILIES.map(([pattern, types]) => types[pattern.exec(element)?.[1] ?? '']).find(Boolean);
}

/** A line of three nodes has its middle second. All other orders are ours. */
export function abaqusOrder(type: CellType): number[] | undefined {
  return type === 'line3' ? [0, 2, 1] : undefined;
}

/** The element written for each type: in space, and in a plane if that differs. */
export const WRITTEN_ELEMENTS: Readonly<Partial<Record<CellType, readonly string[]>>> = {
  line: ['T3D2'],
  line3: ['T3D3'],
  triangle: ['S3', 'CPS3'],
  triangle6: ['S6', 'CPS6'],
  quad: ['S4', 'CPS4'],
  quad8: ['S8R', 'CPS8'],
  tetra: ['C3D4'],
  tetra10: ['C3D10'],
  pyramid: ['C3D5'],
  prism: ['C3D6'],
  prism15: ['C3D15'],
  hexahedron: ['C3D8'],
  hexahedron20: ['C3D20'],
};
