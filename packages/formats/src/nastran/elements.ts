import type { CellType } from '@fieldline/mesh';

/** The cells that each entry with a property and a list of nodes may be, the plainest first. */
export const ELEMENT_CARDS = new Map<string, readonly CellType[]>([
  ['CROD', ['line']],
  ['CTRIA3', ['triangle']],
  ['CTRIA6', ['triangle', 'triangle6']],
  ['CQUAD4', ['quad']],
  ['CQUAD8', ['quad', 'quad8']],
  ['CQUAD', ['quad', 'quad8', 'quad9']],
  ['CTETRA', ['tetra', 'tetra10']],
  ['CPYRAM', ['pyramid', 'pyramid13']],
  ['CPENTA', ['prism', 'prism15']],
  ['CHEXA', ['hexahedron', 'hexahedron20']],
  ['CBAR', ['line']],
  ['CBEAM', ['line']],
  ['CTUBE', ['line']],
  ['CTRIAR', ['triangle']],
  ['CQUADR', ['quad']],
  ['CSHEAR', ['quad']],
  ['CPYRA', ['pyramid', 'pyramid13']],
]);

/** For entries with no property: the fields that hold their nodes. */
export const BARE_CARDS = new Map<string, readonly number[]>([
  ['CONROD', [1, 2]],
  ['CELAS2', [2, 4]],
  ['CONM2', [1]],
]);
