import {
  boundaryOf,
  cellMeasures,
  enclosure,
  meshOfHexGrid,
  boxGrid,
  mirrorOrder,
  newMesh,
} from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sourceOfBytes } from '../src/index.ts';
import { MESH_FORMATS, readSeries, SERIES_FORMATS } from '../src/meshes.ts';
import { bytesOf } from './files.ts';
import {
  countsOf,
  described,
  formatNamed,
  read,
  specimen,
  TYPES,
  WRITERS,
  written,
} from './meshes.ts';

const READ_BACK = WRITERS.filter(([name]) => name !== 'fehm' && name !== 'stl');
const SEEDED = { seed: 6, numRuns: 15 };
const sample = (name) =>
  specimen(formatNamed(name).cellTypes.filter((type) => /^(tetra|quad)$/.test(type)));

test.each(READ_BACK)(
  '%s as %s gives back every cell and feature that it claims to hold',
  (name, encoding) => {
    const { cellTypes, holds } = formatNamed(name);
    const [mesh, warnings] = [specimen(cellTypes), []];
    expect(described(read(written(mesh, name, encoding), warnings), holds)).toEqual(
      described(mesh, holds),
    );
    expect(warnings).toEqual([]);
  },
);

test.each(MESH_FORMATS)(
  '$name warns of each feature and cell type that it lacks',
  ({ name, holds, cellTypes }) => {
    const words = {
      regions: 'regions of cells',
      regionNames: 'names of regions',
      nodeRegions: 'regions of nodes',
      nodeGroups: '"held"',
      cellGroups: '"ends"',
      nodeFields: '"heat", "shift"',
      cellFields: '"load"',
      time: '2.5 s',
    };
    const warnings = [];
    written(specimen(), name, undefined, warnings);
    const told = Object.keys(words).filter((feature) => warnings.join().includes(words[feature]));
    expect(told).toEqual(Object.keys(words).filter((feature) => !holds.includes(feature)));
    const untold = TYPES.filter(
      (type) => !cellTypes.includes(type) && !warnings.join().includes(` ${type} cell`),
    );
    // One warning covers all the solids of an STL file.
    expect(untold.filter((type) => name !== 'stl' || !/^(tetra|pyr|prism|hex)/.test(type))).toEqual(
      [],
    );
  },
);

test.each(READ_BACK)(
  '%s as %s keeps any coordinates to the digits that it has',
  (name, encoding) => {
    const precision = { nastran: 5e-9, abaqus: 5e-13 }[name] ?? 0;
    const real = fc
      .double({ min: -1e300, max: 1e300, noNaN: true })
      .filter((x) => x === 0 || Math.abs(x) > 1e-300);
    const property = fc.property(fc.array(real, { minLength: 12, maxLength: 12 }), (values) => {
      const mesh = newMesh(Float64Array.from(values), [
        { type: 'tetra', nodes: Int32Array.of(3, 1, 0, 2) },
      ]);
      const back = read(written(mesh, name, encoding));
      expect(back.blocks).toEqual(mesh.blocks);
      expect(
        values.filter((x, at) => !(Math.abs(back.points[at] - x) <= precision * Math.abs(x))),
      ).toEqual([]);
    });
    fc.assert(property, SEEDED);
  },
);

test.each(READ_BACK)(
  'no name breaks the syntax of %s as %s, or changes without a warning',
  (name, encoding) => {
    const pieces = [
      '"',
      '\n',
      '\r',
      ',',
      ' ',
      '*NODE',
      '$EndNodes',
      '<',
      '&',
      '%20',
      'é',
      '#',
      '{',
      '=',
      '\\',
      'x'.repeat(130),
      '1',
      'end',
    ];
    const text = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 })
      .map((parts) => parts.join(''));
    const { holds } = formatNamed(name);
    const property = fc.property(text, (label) => {
      const base = sample(name);
      const mesh = {
        ...base,
        regionNames: new Map([[1, label]]),
        nodeGroups: [{ ...base.nodeGroups[0], name: label }],
        cellFields: [{ ...base.cellFields[0], name: label }],
      };
      const warnings = [];
      const back = read(written(mesh, name, encoding, warnings));
      const compared = warnings.some((warning) => warning.includes('the name "'))
        ? ['regions']
        : holds;
      expect(described(back, compared)).toEqual(described(mesh, compared));
    });
    fc.assert(property, { ...SEEDED, numRuns: 25 });
  },
);

test.each(READ_BACK)(
  '%s as %s reads the same with a BOM, CRLF or UTF-16, if it is text',
  (name, encoding) => {
    const bytes = written(sample(name), name, encoding);
    const text = `\ufeff${bytes.toString().replaceAll('\n', '\r\n')}`;
    const forms = /ascii|base64/.test(encoding)
      ? [text, Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]
      : [bytes];
    const { holds } = formatNamed(name);
    for (const form of forms)
      expect(described(read(form), holds)).toEqual(described(sample(name), holds));
  },
);

test.each(WRITERS.filter(([name, encoding]) => encoding === 'ascii' && !/vtu|fehm/.test(name)))(
  '%s as %s reads the same in any letter case',
  (name, encoding) => {
    const text = written(sample(name), name, encoding).toString();
    for (const form of [text.toUpperCase(), text.toLowerCase()])
      expect(described(read(form))).toEqual(described(read(text)));
  },
);

/** The mesh, or undefined if the file is refused as bad input with a place. */
function attempt(bytes, warnings = []) {
  try {
    return read(bytes, warnings);
  } catch (error) {
    if (error instanceof InputError && error.place) return undefined;
    throw error;
  }
}

test.each(WRITERS.filter(([name]) => name !== 'fehm'))(
  '%s as %s, cut short, is refused or is whole up to the end of a section',
  (name, encoding) => {
    const bytes = written(sample(name), name, encoding);
    const cells = described(read(bytes));
    // These have no closing word, so a cut between two blocks leaves a valid file.
    const isOpen = /^(abaqus|gid|vtk)/.test(name);
    for (let size = 0; size < bytes.length; size += 7) {
      const warnings = [];
      const mesh = attempt(bytes.subarray(0, size), warnings);
      if (!mesh || warnings.some((warning) => warning.includes('cut short'))) continue;
      const found = described(mesh);
      expect(found).toEqual(
        isOpen ? cells.filter(({ shape }) => found.some((cell) => cell.shape === shape)) : cells,
      );
    }
    expect(attempt(bytes.subarray(0, 30))).toBeUndefined();
  },
);

test.each(WRITERS.filter(([name]) => name !== 'fehm'))(
  '%s as %s with a damaged byte gives a diagnostic or a sound mesh',
  (name, encoding) => {
    const bytes = written(sample(name), name, encoding);
    const property = fc.property(
      fc.nat(bytes.length - 1),
      fc.constantFrom(0, 10, 32, 45, 46, 57, 101, 127, 255),
      (at, byte) => {
        const mesh = attempt(Buffer.from(bytes).fill(byte, at, at + 1));
        const nodes = mesh?.blocks.flatMap((block) => [...block.nodes]) ?? [];
        expect(nodes.filter((node) => !Number.isFinite(mesh.points[3 * node + 2]))).toEqual([]);
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 100 });
  },
);

test.each(SERIES_FORMATS)('$name gives back each step of a series', (format) => {
  const steps = [0, 0.5, 4].map((time) => {
    const mesh = specimen();
    mesh.nodeFields[0].values.fill(time + 1);
    return { ...mesh, time };
  });
  const name = `run${format.extensions[0]}`;
  const files = new Map();
  for (const [own, chunks] of format.files(
    name,
    steps.map((mesh) => () => mesh),
    () => {},
  ))
    files.set(own, sourceOfBytes(own, bytesOf(chunks)));
  const series = readSeries(files.get(name), expect.unreachable, ([first], _, use) =>
    use(files.get(first)),
  );
  expect(series.map((load) => described(load(), format.holds))).toEqual(
    steps.map((mesh) => described(mesh, format.holds)),
  );
});

test('solids have their exact volumes, which change sign in a mirror', () => {
  const mesh = specimen(['tetra', 'pyramid', 'prism', 'hexahedron', 'hexahedron27']);
  expect([...cellMeasures(mesh)]).toEqual([2, 4, 6, 12, 12]);
  const blocks = mesh.blocks.map(({ type, nodes }) => ({
    type,
    nodes: Int32Array.from(mirrorOrder(type), (at) => nodes[at]),
  }));
  expect([...cellMeasures({ ...mesh, blocks })]).toEqual([-2, -4, -6, -12, -12]);
});

test('a cube with one corner raised by h gains h/4', () => {
  const grid = boxGrid([
    [0, 1],
    [0, 1],
    [0, 1],
  ]);
  grid.cellRegion[0] = 1;
  grid.z[7] += 0.5;
  expect([...cellMeasures(meshOfHexGrid(grid))]).toEqual([1.125]);
});

test('the boundary of quadratic solids is of quadratic faces', () => {
  expect(countsOf(boundaryOf(specimen(['prism15', 'hexahedron27', 'line'])))).toEqual({
    triangle6: 2,
    quad8: 3,
    quad9: 6,
  });
});

test('the STL of a block with a void cell is closed, faces out and encloses the filled cells', () => {
  const grid = boxGrid([
    [0, 1, 2, 3],
    [0, 1, 2, 3],
    [0, 1, 2, 3],
  ]);
  grid.cellRegion.fill(1)[1 + 4 + 16] = 0;
  const { points, blocks } = read(written(meshOfHexGrid(grid), 'stl'));
  expect(points.length / 3).toBe(64);
  expect(enclosure({ points, triangles: blocks[0].nodes })).toMatchObject({
    area: 60,
    volume: expect.closeTo(26, 12),
  });
});

test('rounding that moves nodes is told: map coordinates in binary STL', () => {
  const [mesh, warnings] = [specimen(['triangle']), []];
  written({ ...mesh, points: mesh.points.map((x) => x + 4e6 + 0.1) }, 'stl', 'binary', warnings);
  expect(warnings).toContainEqual(expect.stringContaining('nodes move by up to 0.1'));
});

test('FEHM lists the top face first, swaps two nodes of a tetrahedron and pads with zeros', () => {
  const text = written(specimen(['tetra', 'hexahedron']), 'fehm').toString();
  expect(text).toMatch(/^coor\n12\n1 -9 0 0\n/);
  expect(text).toMatch(/\n\nelem\n8 2\n1 1 2 4 3 0 0 0 0\n2 9 10 11 12 5 6 7 8\n\nstop\n$/);
});
