import { cellMeasures } from '@fieldline/mesh';
import { expect, test } from 'vitest';
import { read, specimen, written } from './meshes.ts';

// A unit cube, with a pyramid of height 3 on it. The top face and the apex come first.
const TOWER = `gmvinput ascii
codename Mesher
comments
 nodes 3
endcomm
nodes 9
0 1 1 0 0 1 1 0 .5
0 0 1 1 0 0 1 1 .5
0 0 0 0 1 1 1 1 4
cells 3
hex 8
5 6 7 8 1 2 3 4
pyramid 5 9 5 6 7 8
phex8 8 1 2 3 4 5 6 7 8
material 2 0
stone lead
1 2 1
velocity 0
1 2 3  4 5 6  7 8 9
variable
heat 1
1 2 3 4 5 6 7 8 9
endvars
flags
kind 2 0
wall roof
1 2 1
endflag
polygons
1 3 0 1 0 0 0 1 0 0 0
endpoly
probtime 2.5E+00
cycleno 7
endgmv
`;

test('a GMV file gives its cells the right way out, with their materials and data', () => {
  const warnings = [];
  const mesh = read(TOWER, warnings);
  expect([...cellMeasures(mesh)]).toEqual([1, 1, 1].map((volume) => expect.closeTo(volume, 12)));
  expect([...mesh.cellRegion].map((region) => mesh.regionNames.get(region))).toEqual([
    'stone',
    'stone',
    'lead',
  ]);
  expect(
    [...mesh.cellFields, ...mesh.nodeFields].map(({ name, values }) => `${name} ${values}`),
  ).toEqual(['velocity 1,4,7,3,6,9,2,5,8', 'kind 1,1,2', 'heat 1,2,3,4,5,6,7,8,9']);
  expect([mesh.time, warnings]).toEqual([2.5, ['the polygons are left out']]);
});

test('nodev lists points, and materials may lie on nodes', () => {
  const mesh = read(
    'gmvinput ascii\nnodev 2\n1 2 3\n4 5 6\ncells 0\nmaterial 2 1\na b\n2 1\nendgmv',
  );
  expect([[...mesh.points], [...mesh.nodeRegion], mesh.regionNames.get(2)]).toEqual([
    [1, 2, 3, 4, 5, 6],
    [2, 1],
    'b',
  ]);
});

test('materials are written without gaps, and a tetrahedron has the hand of AVS', () => {
  expect(written(specimen(['tetra', 'line']), 'gmv').toString()).toContain(
    'cells 2\ntet 4 1 2 4 3\nline 2 5 6\nmaterial 2 0\na_tetra\na_line\n1 2\nvariable\nitetclr 0\n1 3\n',
  );
});

test.each([
  ['gmvinput ascii', 'gmvinputieee    ', /not text/],
  ['hex 8', 'general 6', /"general" is not a type/],
  ['hex 8', 'hex 7', /a hex has 8 nodes/],
  ['lead\n1 2 1', 'lead\n1 3 1', /no material 3/],
  ['heat 1', 'heat 2', /only data of cells/],
  ['cycleno', 'faces', /"faces" is not a section/],
  ['pyramid 5 9', 'pyramid 5 10', /node 10 is used here/],
  ['nodes 9', 'nodes 900000000', /cannot fit/],
  ['endgmv', '', /ends before endgmv/],
])('%j changed to %j is refused', (from, to, message) => {
  expect(() => read(TOWER.replace(from, to))).toThrow(message);
});
