import { boxGrid, nodeIndices } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/index.ts';
import * as formats from '../src/index.ts';
import { bytesOf, fileOf } from './files.ts';

function randomGrid([nx, ny, nz], seed, scale = 1) {
  const random = seededRandom(seed);
  const axis = (count) => Array.from({ length: count }, (_, n) => scale * (n - 1 + random() / 2));
  const grid = boxGrid([nx, ny, nz].map(axis));
  grid.nodeRegion.forEach((_, node) => {
    grid.nodeRegion[node] = 1 + Math.floor(3 * random());
    const hasCell = nodeIndices(grid, node).every((index, a) => index + 1 < [nx, ny, nz][a]);
    grid.cellRegion[node] = hasCell ? 1 + Math.floor(3 * random()) : 0;
  });
  grid.regionNames.push('Gel', '', 'Küche');
  return grid;
}

function heatData(grid) {
  return {
    grid,
    unitsPerMetre: 1000,
    time: 2.5,
    regions: grid.regionNames.map((name, at) => ({
      name,
      fixed: at === 2,
      density: 0,
      emissivity: 0,
    })),
    temperature: grid.x.map((_, node) => node - 3.25),
    conductivity: (cell) => grid.cellRegion[cell] / 4,
    specificHeat: () => 4800,
    powerDensity: () => -1e8,
  };
}

const PROBE = {
  program: 'HeatWave',
  position: [0.001, -0.002, 0.015],
  element: 70,
  region: 2,
  unitsPerMetre: 1000,
  times: [0, 0.5, 250],
  quantities: [{ label: 'T (deg-C)', conversion: 1, values: [0, -1.5e-120, 45.25] }],
};

const grids = fc
  .tuple(
    fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 3, maxLength: 3 }),
    fc.nat(),
    fc.constantFrom(1e-9, 1, 1e120),
  )
  .map((args) => randomGrid(...args));

describe('round trips', () => {
  test('a binary mesh comes back exactly, in 18 + 32 bytes a node + 20 a name', () => {
    fc.assert(
      fc.property(grids, (grid) => {
        const file = fileOf(formats.writeMdf(grid, 'binary'));
        expect(file.size).toBe(18 + 32 * grid.x.length + 60);
        expect(formats.readMdf(file)).toEqual(grid);
      }),
    );
  });

  test('a text mesh comes back to seven digits', () => {
    fc.assert(
      fc.property(grids, (grid) => {
        const rounded = (values) => values.map((value) => Number(value.toExponential(6)));
        const expected = { ...grid, x: rounded(grid.x), y: rounded(grid.y), z: rounded(grid.z) };
        expect(formats.readMdf(fileOf(formats.writeMdf(grid, 'text')))).toEqual(expected);
      }),
      { numRuns: 30 },
    );
  });

  test('a mesh larger than one block of records comes back', () => {
    const grid = randomGrid([23, 19, 21], 5);
    expect(formats.readMdf(fileOf(formats.writeMdf(grid, 'binary')))).toEqual(grid);
  });

  test.each(['binary', 'text'])(
    'a %s data file comes back, and is not taken for a mesh',
    (encoding) => {
      const data = heatData(randomGrid([3, 4, 2], 1));
      const file = fileOf(formats.writeHeatData(data, encoding));
      const read = formats.readHeatData(file);
      expect(read).toMatchObject({
        time: 2.5,
        unitsPerMetre: 1000,
        regions: data.regions,
        temperature: data.temperature,
      });
      expect([read.conductivity(1), read.specificHeat(1), read.powerDensity(1)]).toEqual([
        data.conductivity(1),
        4800,
        -1e8,
      ]);
      expect(() => formats.readMdf(file)).toThrow(
        'this is not a .MDF mesh: it is a heatwave data file',
      );
    },
  );

  test('a probe file comes back, also as UTF-16 with CRLF', () => {
    const text = bytesOf(formats.writeProbe(PROBE)).toString();
    expect(formats.readProbe(fileOf([text]))).toEqual(PROBE);
    expect(
      formats.readProbe(fileOf([Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')])),
    ).toEqual(PROBE);
  });

  test('a long name is cut between characters', () => {
    const grid = randomGrid([2, 2, 2], 1);
    grid.regionNames[0] = `a${'é'.repeat(15)}`;
    expect(formats.readMdf(fileOf(formats.writeMdf(grid, 'binary'))).regionNames[0]).toBe(
      `a${'é'.repeat(9)}`,
    );
  });
});

describe('damaged files', () => {
  const grid = randomGrid([2, 3, 2], 9);
  const samples = [
    ['binary mesh', formats.readMdf, bytesOf(formats.writeMdf(grid, 'binary')), 60],
    ['text mesh', formats.readMdf, bytesOf(formats.writeMdf(grid, 'text')), 140],
    [
      'binary data file',
      formats.readHeatData,
      bytesOf(formats.writeHeatData(heatData(grid), 'binary')),
      0,
    ],
    [
      'text data file',
      formats.readHeatData,
      bytesOf(formats.writeHeatData(heatData(grid), 'text')),
      0,
    ],
    ['probe file', formats.readProbe, bytesOf(formats.writeProbe(PROBE)), 94],
  ];

  test.each(samples)(
    'a %s cut anywhere in its numbers is refused',
    (_, read, bytes, optionalTail) => {
      // Only a final newline, or what a file may lack (region names, later times), can go unnoticed.
      for (let length = 0; length < bytes.length - optionalTail - 1; length++) {
        expect(() => read(fileOf([bytes.subarray(0, length)])), `${length} bytes`).toThrow(
          InputError,
        );
      }
    },
  );

  test.each(samples)('a %s with bytes changed gives a result or a diagnostic', (_, read, bytes) => {
    const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), {
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(
      fc.property(changes, (edits) => {
        const copy = Buffer.from(bytes);
        for (const [at, value] of edits) copy[at] = value;
        let outcome;
        try {
          read(fileOf([copy]));
        } catch (error) {
          outcome = error;
        }
        expect(outcome === undefined || outcome instanceof InputError).toBe(true);
      }),
      { numRuns: 400 },
    );
  });

  test('a header that promises more than the file holds is refused before anything is allocated', () => {
    const header = Buffer.concat([
      Buffer.from('BINARY'),
      Buffer.from(Int32Array.of(2e9, 2e9, 2e9).buffer),
    ]);
    expect(() => formats.readMdf(fileOf([header]))).toThrow(
      'the file is cut short: it ends at byte 18',
    );
  });

  test('a node with no region or no position is named', () => {
    const broken = (change) => {
      const copy = structuredClone(grid);
      change(copy);
      return () => formats.readMdf(fileOf(formats.writeMdf(copy, 'binary')));
    };
    expect(broken((copy) => (copy.cellRegion[2] = 0))).toThrow(
      'node [0, 1, 0] has no element region',
    );
    expect(broken((copy) => (copy.y[1] = NaN))).toThrow('node [1, 0, 0] has no finite position');
  });
});

describe('summaries', () => {
  test('another program may leave out what it has nothing to say about', () => {
    expect(formats.parseSummary('{"formatVersion":1,"tool":"t","metrics":{"a":1}}')).toMatchObject({
      status: 'ok',
      reads: [],
      metrics: { a: 1 },
    });
    expect(formats.parseSummary('{"some":"json"}')).toBeUndefined();
  });

  test('a metric that is no number and a later version are refused', () => {
    expect(() =>
      formats.parseSummary('{"formatVersion":1,"tool":"t","metrics":{"a":null}}'),
    ).toThrow('"metrics.a" is not a number');
    expect(() => formats.parseSummary('{"formatVersion":2,"tool":"t"}')).toThrow(
      'formatVersion is 2',
    );
  });
});
