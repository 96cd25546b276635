import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellMeasures, pointAt } from '@fieldline/mesh';
import { describe, expect, test } from 'vitest';
import { describeWith, HAS_SHARED, readText, SHARED } from '../../../test/support/index.ts';
import { sourceOfBytes } from '../src/index.ts';
import { readSeries } from '../src/meshes.ts';
import { cellsOf, countsOf, described, read, specimen, written } from './meshes.ts';

/** A bar stands for the end of a line. */
const lines = (text) => `${text.replaceAll('|', '\n')}\n`;
const groupsOf = (groups) =>
  Object.fromEntries(groups.map(({ name, members }) => [name, [...members]]));

describe('MSH', () => {
  const NODES = '$Nodes|1 4 7 900|2 1 0 4|900|7|30|8|0 0 0|1 0 0|1 1 0|0 1 0|$EndNodes';
  const FILE = lines(
    '$MeshFormat|4.1 0 8|$EndMeshFormat|$PhysicalNames|3|1 1 "edge"|2 1 "plate"|2 5 "all of it"|$EndPhysicalNames|' +
      '$Entities|0 1 2 0|1 0 0 0 1 0 0 1 1 0|1 0 0 0 1 1 0 2 1 5 0|2 0 0 0 1 1 0 0 0|$EndEntities|' +
      `${NODES}|$Elements|3 3 2 50|2 1 2 1|50 900 7 30|1 1 1 1|2 900 7|2 2 2 1|9 900 30 8|$EndElements`,
  );
  const data = (step, rows) =>
    lines(
      `$ElementData|1|"q"|1|${step / 2}|3|${step}|1|${rows.length}|${rows.join('|')}|$EndElementData`,
    );

  test('tags may be sparse and out of order, and an entity in several groups or none', () => {
    const mesh = read(FILE);
    expect(cellsOf(mesh).map(({ nodes }) => nodes)).toEqual([
      [0, 1, 2],
      [0, 2, 3],
      [0, 1],
    ]);
    expect([...mesh.cellRegion]).toEqual([1, 0, 6]);
    expect(groupsOf(mesh.cellGroups)).toEqual({ 'all of it': [0] });
  });

  test('one physical number in two dimensions makes two regions, with a warning', () => {
    const warnings = [];
    expect(Object.fromEntries(read(FILE, warnings).regionNames)).toEqual({ 1: 'plate', 6: 'edge' });
    expect(warnings).toEqual([expect.stringContaining('("edge") of dimension 1 becomes region 6')]);
  });

  test('data follow their tags, and those that are missing or of earlier steps are told', () => {
    const warnings = [];
    const mesh = read(
      FILE + data(0, ['2 1', '9 1', '50 1']) + data(1, ['9 1.5D-3', '50 1.000000+100']),
      warnings,
    );
    expect([mesh.time, ...mesh.cellFields[0].values]).toEqual([0.5, 1e100, 1.5e-3, NaN]);
    expect(warnings.slice(1)).toEqual([
      'only the last of its 2 steps is read',
      expect.stringContaining('no value for 1 element'),
    ]);
  });

  test.each([
    ['1 4 7 900', '1 4000000000 7 900', /^file:17:3: .*4000000000 nodes cannot fit/],
    ['1 4 7 900', '1 5 7 900', /^file:17:.*counts 5 nodes, and holds 4/],
    ['9 900 30 8', '9 900 30 6', /^file:35:.*node 6 is used here, but never defined/],
    ['\n30\n', '\n7\n', /node 7 is defined twice/],
    ['2 2 2 1', '2 2 21 1', /element type 21/],
    ['4.1 0', '4 0', /MSH 4 cannot be read/],
    ['1 1 0\n0 1 0', '1 nan 0\n0 1 0', /not finite/],
  ])('%j changed to %j is refused', (from, to, message) => {
    expect(() => read(FILE.replace(from, to))).toThrow(message);
  });

  test('a big-endian binary file is read', () => {
    const ints = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
    const reals = (...values) => Buffer.from(Float64Array.from(values).buffer).swap64();
    const parts = [
      '$MeshFormat\n2.2 1 8\n',
      ints(1),
      '\n$EndMeshFormat\n$Nodes\n1\n',
      ints(4),
      reals(1, 2, 3),
    ];
    parts.push('\n$EndNodes\n$Elements\n1\n', ints(15, 1, 2, 1, 7, 1, 4), '\n$EndElements\n');
    const mesh = read(Buffer.concat(parts.map((part) => Buffer.from(part))));
    expect(described(mesh, ['regions'])).toEqual([{ shape: 'vertex 1,2,3', regions: 7 }]);
  });
});

describe('AVS UCD', () => {
  const FILE = lines(
    '# LaGriT|4 1 1 0 0|01 0 0 0|02 1.0E+00-0.0E+00 0|03 0 1.0D0 0|04 0 0 1|1 3 TET 1 2 4 3|1 1|imt1, integer|4 2|3 1|2 1|1 1',
  );

  test('a unit that is left out is told', () => {
    const warnings = [];
    read(FILE.replace('imt1, integer', 'stress, MPa'), warnings);
    expect(warnings).toEqual(['the unit of "stress" is left out']);
  });

  test('its tetrahedra have the other hand, columns may touch, and imt1 is the region of a node', () => {
    const mesh = read(FILE);
    expect([...cellMeasures(mesh), ...mesh.cellRegion, ...mesh.nodeRegion]).toEqual([
      1 / 6,
      3,
      1,
      1,
      1,
      2,
    ]);
  });

  test.each([
    ['4 1 1', '4000 1 1', /4000 nodes cannot fit/],
    ['4 1 1', '4 1 0', /comes after all that the header counts/],
    ['1 2 4 3', '1 2 4 3 1', /^file:7:17: unexpected "1"/],
    ['\n2 1\n', '\n3 1\n', /node 3 has two rows/],
  ])('%j changed to %j is refused', (from, to, message) => {
    expect(() => read(FILE.replace(from, to))).toThrow(message);
  });
});

describe('VTK', () => {
  test.each([
    [
      'vtu',
      'NumberOfPoints="4"',
      'NumberOfPoints="4000000000"',
      /has 12 values, and needs 4000000000/,
    ],
    ['vtu', '\n0 1 2 3\n', '\n0 1 2 9\n', /has node 9/],
    ['vtu', '\n10\n', '\n42\n', /VTK type 42/],
    ['vtk', 'POINTS 4', 'POINTS 4000000000', /cannot fit/],
    ['vtk', '4 0 1 2 3', '3 0 1 2 3', /does not hold 1 cells in 5 numbers/],
    ['vtk', 'POINT_DATA 4', 'POINT_DATA 3', /should be 4/],
    ['vtk', 'UNSTRUCTURED_GRID', 'POLYDATA', /holds "POLYDATA"/],
  ])('%s with %j changed to %j is refused', (name, from, to, message) => {
    expect(() =>
      read(
        written(specimen(['tetra']), name, 'ascii')
          .toString()
          .replace(from, to),
      ),
    ).toThrow(message);
  });
});

describe('Abaqus', () => {
  const FILE = lines(
    '** note|*Heading|*Part, name=P|*Node, nset=all|10, 0., 0.|20, 1.D0,,|30, 0, 1, 0|** inside|40, 0, 0, 1|' +
      '*element,| type=c3d4H, elset=Every|7, 10, 20,|30, 40|*Element, type=B32|8, 10, 20, 30|' +
      '*Elset, elset="Hard steel"|every,|*Nset, nset=few, generate|10, 30, 5|*Solid Section, elset="HARD STEEL", material=M|,|*End Part|' +
      '*Assembly|*Instance, name=P-1, part=P|*End Instance|*Nset, nset=tip, instance=P-1|P-1.40|*End Assembly|*Step|*Node Print|U',
  );

  test('sections make regions, other sets groups, and what is not mesh is told', () => {
    const warnings = [];
    const mesh = read(FILE, warnings);
    expect(cellsOf(mesh)).toEqual([
      { type: 'tetra', nodes: [0, 1, 2, 3] },
      { type: 'line3', nodes: [0, 2, 1] },
    ]);
    expect([[...mesh.cellRegion], [...mesh.regionNames]]).toEqual([[1, 0], [[1, 'Hard steel']]]);
    expect(groupsOf([...mesh.nodeGroups, ...mesh.cellGroups])).toEqual({
      all: [0, 1, 2, 3],
      few: [0, 1, 2],
      tip: [3],
      Every: [0],
    });
    expect(warnings).toEqual(['only the mesh is read, not "*SOLIDSECTION", "*STEP", "*NODEPRINT"']);
  });

  test.each([
    ['*End Instance', '1., 0., 0.\n*End Instance', /moved or turned/],
    ['*Assembly', '*Part, name=Q', /several parts/],
    ['*Step', '*NGEN', /\*NGEN cannot be read/],
    ['30, 40\n', '30\n', /element 7 has 3 nodes/],
    ['10, 30, 5', '10, 3000000000, 5', /far more numbers/],
    ['every,', 'evry', /no element set "evry"/],
  ])('%j changed to %j is refused', (from, to, message) => {
    expect(() => read(FILE.replace(from, to))).toThrow(message);
  });
});

describe('NASTRAN', () => {
  const fixed = (width, first, ...fields) =>
    first.padEnd(8) + fields.map((field) => `${field}`.padStart(width)).join('');
  const FILE = [
    'SOL 101\nCEND\nbegin bulk',
    `${fixed(8, 'CTETRA', 1, 12, 1, 2, 3, 4)} $ note`,
    fixed(8, 'GRID', 1, '', '1.5-3', '-2.5+1', '-.1234D1'),
    `${fixed(16, 'GRID*', 2, 5, '2.', '90.')}*G2`,
    fixed(16, '*G2', '1.'),
    'grid,3,6,2.,90.,180.',
    'GRID\t4\t7\t1.\t0.\t0.',
    'CORD2C,5,,10.,0.,0.,10.,0.,1.,+C\n+C,11.,0.,0.',
    'CORD2S,6,5,0.,0.,3.,0.,0.,4.\n,1.,90.,3.',
    'GRID,8,,0.,0.,0.\nGRID,9,,1.,0.,0.\nGRID,10,,0.,1.,0.\nCORD1R,7,8,9,10',
    'CBAR,2,3,1,2,0.,0.,1.\nCONM2,3,4,,1.\nCELAS2,4,1.,8,1,9,1\nMAT1,1,2.+11\nENDDATA\n',
  ].join('\n');

  test('all three field widths and chains of coordinate systems are read', () => {
    const warnings = [];
    const mesh = read(FILE, warnings);
    const expected = [
      [1.5e-3, -25, -1.234],
      [10, 2, 1],
      [10, -2, 3],
      [0, 1, 0],
    ];
    expect([0, 1, 2, 3].map((node) => pointAt(mesh.points, node))).toEqual(
      expected.map((point) => point.map((x) => expect.closeTo(x, 12))),
    );
    expect([countsOf(mesh), [...mesh.cellRegion]]).toEqual([
      { tetra: 1, line: 2, vertex: 1 },
      [12, 3, 0, 0],
    ]);
    expect(warnings).toEqual(['these entries are left out: "MAT1"']);
  });

  test.each([
    ['ENDDATA\n', '', /cut short: it ends before ENDDATA/],
    ['CORD2C,5,,', 'CORD2C,5,6,', /in terms of itself/],
    ['grid,3,6', 'grid,3,66', /^file:8:1: coordinate system 66 is used here/],
    ['\n+C,', '\n+D,', /expected the continuation "\+C"/],
    ['CBAR,2,3,1,2', 'CBAR,2,3,1,22', /node 22 is used here/],
  ])('%j changed to %j is refused', (from, to, message) => {
    expect(() => read(FILE.replace(from, to))).toThrow(message);
  });
});

describe('GiD', () => {
  const FLAVIA = lines(
    'a|||||counts|1 6 6|Coordinates|1 0 0|2 1 0|3 2 0|4 1 1|5 0 2|6 0 1|Connectivities|1 1 2 3 4 5 6 9',
  );

  test('quadratic nodes of a FLAVIA file run round the perimeter', () => {
    expect(described(read(FLAVIA), ['regions'])).toEqual([
      { shape: 'triangle6 0,0,0 2,0,0 0,2,0 1,0,0 1,1,0 0,1,0', regions: 9 },
    ]);
  });

  test('a hexahedron of 20 nodes may list its top edges before its upright ones', () => {
    const mesh = specimen(['hexahedron20']);
    const [uprights, top] = ['17 18 19 20', '13 14 15 16'];
    const text = written(mesh, 'gid').toString();
    expect(text).toContain(`${uprights} ${top}`);
    expect(described(read(text.replace(`${uprights} ${top}`, `${top} ${uprights}`)))).toEqual(
      described(mesh),
    );
  });

  test('FLAVIA results may name their components and lie on one Gauss point', () => {
    const rows = [1, 2, 3, 4, 5, 6].map((node) => `${node} ${node} 0`).join('|');
    const results = lines(`G 0 1 1 0 0|Flow 4 2.0 mine 2 1 1|u|v|${rows}|Stress 1 2 3 2 0|1 1 2 3`);
    const file = (text) => sourceOfBytes('a.flavia.res', Buffer.from(text));
    const [load] = readSeries(file(results), expect.unreachable, (_, __, use) => use(file(FLAVIA)));
    expect(load()).toMatchObject({
      time: 2,
      nodeFields: [{ name: 'Flow', components: 2 }],
      cellFields: [{ name: 'Stress', values: Float64Array.of(1, 2, 3) }],
    });
  });
});

describeWith('../shared', HAS_SHARED, 'public files', () => {
  test.each([
    ['annulus', 60, { triangle: 98, line: 22 }, 'exter inter all'],
    ['beams', 289, { tetra: 851, triangle: 8 }, 'fixed all'],
    ['box', 358, { tetra: 1105, triangle: 312 }, 'front back top all'],
    ['mixedtriquad', 56, { triangle: 16, quad: 36, line: 22 }, 'boundary domain'],
    ['tagged_gmsh4', 55, { triangle: 80, line: 8 }, 'tagged test all'],
    ['quadratic_tri', 262, { triangle6: 119, line3: 23, vertex: 1 }, ''],
    ['quadratic_sphere_tet', 1310, { tetra10: 722, triangle6: 322, line3: 10, vertex: 2 }, ''],
  ])('%s.msh has its nodes, cells and named groups', (name, nodes, counts, groups) => {
    const mesh = read(readFileSync(join(SHARED, 'corpus', 'msh', `${name}.msh`)));
    const names = new Set([
      ...mesh.regionNames.values(),
      ...mesh.cellGroups.map((group) => group.name),
    ]);
    expect([mesh.points.length / 3, countsOf(mesh), names]).toEqual([
      nodes,
      counts,
      new Set(groups.split(' ').filter(Boolean)),
    ]);
  });

  test("the GiD manual's meshes have 7 nodes and 5 tetrahedra of volume 25.5, and then 5 triangles", () => {
    const texts = readText(SHARED, 'manuals', 'gid.txt').match(/^mesh dimension[^`]*/gm);
    const [solid, mixed] = texts.map((text) => read(text));
    expect([solid.points.length / 3, [...cellMeasures(solid)], [...solid.cellRegion]]).toEqual([
      7,
      [6, 6, 6, 6, 1.5],
      [1, 1, 1, 1, 1],
    ]);
    expect([mixed.points.length / 3, countsOf(mixed)]).toEqual([7, { tetra: 5, triangle: 5 }]);
    const triangles = cellsOf(mixed).slice(5);
    expect([triangles[0].nodes, triangles[2].nodes]).toEqual([
      [0, 1, 3],
      [0, 3, 1],
    ]);
  });
});
