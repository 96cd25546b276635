import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  readSamples,
  readStl,
  readUtm,
  readVolumeHeader,
  readVoxels,
  writeSamples,
  writeStl,
} from '../src/geometry.ts';
import { bytesOf, fileOf, volumeFile } from './files.ts';

const meshOf = (values) => ({
  points: Float64Array.from(values),
  triangles: Int32Array.from({ length: values.length / 3 }, (_, at) => at),
});
const ONE = meshOf([0, 0, 0, 1.5, 0, 0, 0, 2, 0]);
const TEXT = bytesOf(writeStl(ONE, 'text')).toString();

describe('STL', () => {
  test('round-trips in both forms, and any file cut short is refused', () => {
    const facet = fc.array(
      fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 64),
      { minLength: 9, maxLength: 9 },
    );
    fc.assert(
      fc.property(
        fc.array(facet, { minLength: 1, maxLength: 5 }),
        fc.constantFrom('text', 'binary'),
        fc.nat(),
        (facets, encoding, cut) => {
          const bytes = bytesOf(writeStl(meshOf(facets.flat()), encoding));
          expect(readStl(fileOf([bytes]))).toEqual({ ...meshOf(facets.flat()), encoding });
          expect(() => readStl(fileOf([bytes.subarray(0, cut % (bytes.length - 15))]))).toThrow(
            expect.objectContaining({ name: 'InputError' }),
          );
        },
      ),
    );
  });

  test.each([
    ['capitals, CRLF and a BOM', `\ufeff${TEXT.toUpperCase().replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['one line', TEXT.replaceAll('\n', ' ')],
    ['a name that holds keywords', TEXT.replaceAll('part', 'my vertex facet 1')],
    ['normals that are not numbers', TEXT.replace('0 0 1', '-1.#IND00 nan nan')],
    ['a Fortran exponent', TEXT.replace('1.5', '0.15D+01')],
    [
      'a binary header that starts with "solid", and padding',
      Buffer.concat([
        Buffer.from('solid'),
        bytesOf(writeStl(ONE, 'binary')).subarray(5),
        Buffer.alloc(2),
      ]),
    ],
  ])('is read with %s', (_, content) => {
    expect(readStl(fileOf([content])).points).toEqual(ONE.points);
  });

  test.each([
    [TEXT.replace('1.5', '1,5'), /file:5:1: "1,5" is not a number[^]*decimal points/],
    [TEXT.replace('endloop', 'vertex 1 1 1\nendloop'), /this facet has 4 vertices/],
    ['solid\nendsolid\n', /has no facets/],
    [
      bytesOf(writeStl(meshOf([0, 0, 0, 1, NaN, 0, 0, 1, 0]), 'binary')),
      /facet 1 has a coordinate that is NaN/,
    ],
    [
      bytesOf(writeStl(ONE, 'binary')).fill(0, 80, 84),
      /the header counts 0 facets, but the file has room for 1/,
    ],
    ['Some other text. '.repeat(9), /not an STL file/],
  ])('with a fault is refused: %#', (content, message) => {
    expect(() => readStl(fileOf([content]))).toThrow(message);
  });
});

describe('a table of samples', () => {
  const read = (text) => readSamples(fileOf([text]), 2);

  test('round-trips', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 2, max: 4 }), { minLength: 2, maxLength: 3 }),
        fc.integer({ min: -30, max: 30 }),
        (counts, power) => {
          const values = Float64Array.from({ length: counts.reduce((a, b) => a * b) }, (_, at) =>
            Number(`${at - 3.25}e${power}`),
          );
          const samples = { counts, min: counts.map(() => -0.1), max: counts, values };
          expect(readSamples(fileOf(writeSamples(samples, ['a\ncomment'])), counts.length)).toEqual(
            samples,
          );
        },
      ),
    );
  });

  test.each([
    '1 1\n0 0 1 1\n1\n2.5\n3\n-4\n',
    '* Note\r\n1,1\r\n(0, 0) = (1, 1)\r\n1 25D-1\r\n\r\n3\t\u22124\r\nThe end, 1999',
  ])('is read from %j', (text) => {
    expect([...read(text).values]).toEqual([1, 2.5, 3, -4]);
  });

  test.each([
    ['1 1\n0 0 1 1\n1\n2,5\n3\n', /file:4:1: "2,5" could be one number with a decimal comma/],
    ['1 1\n0 0 1 1\n1\n2\n3\n', /cut short: it has 3 of its 4 values/],
    ['1 1\n0 0 1 1\n1\n2\n3\n4\n5\n', /file:7:1: the file goes on with numbers/],
    ['1 1\n0 0 1 1\n1\nNaN\n3\n4\n', /file:4:1: "NaN" is not a number/],
    ['1 1\n0 1 0 1\n1\n2\n3\n4\n', /the upper x limit must be above the lower/],
    ['0 1\n0 0 1 1\n', /whole numbers from 1 up/],
  ])('is refused as %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test('is measured by its header before anything is allocated', () => {
    expect(() =>
      readSamples(fileOf(['180 216 180\n-90.5 -108.5 -90.5 90.5 108.5 90.5\n0.052\n']), 3),
    ).toThrow(/asks for 7,109,137 values/);
  });
});

describe('UTM', () => {
  const utm = (element, nodes = 4) =>
    fileOf([
      `Elements follow\nELEMENT 1\n${element}\n\nnode ${nodes}\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n`,
    ]);

  test('counts its nodes from 1', () => {
    expect([...readUtm(utm('1 2 3 4')).tetrahedra]).toEqual([0, 1, 2, 3]);
  });

  test.each([
    [utm('2 1 3 4'), /file:3:1: element 1 is inside out/],
    [utm('1 2 2 4'), /element 1 is flat/],
    [utm('0 1 2 3'), /numbered 1, 2, 3/],
    [utm('1 2 3'), /expected 4 numbers for element 1, found 3/],
    [utm('1 2 3 9'), /has 4 nodes, but the elements go up to node 9/],
    [utm('1 2 3 4', 4e9), /cut short/],
    [fileOf(['nothing']), /no line that starts with Element/],
  ])('with a fault is refused: %#', (file, message) => {
    expect(() => readUtm(file)).toThrow(message);
  });
});

describe('an Analyze volume', () => {
  test.each([true, false])('is read in either byte order: %s', (isLittleEndian) => {
    const { header, voxels } = volumeFile(
      [2, 3, 2],
      [1, -2, 0.1],
      (at) => 300 * at - 1,
      isLittleEndian,
    );
    const { values, ...grid } = readVoxels(fileOf([voxels]), readVolumeHeader(fileOf([header])));
    expect([grid, values[11]]).toEqual([
      { counts: [2, 3, 2], min: [-0.5, -2, -0.05], max: [0.5, 2, 0.05] },
      3299,
    ]);
  });

  test('that is cut short, flat or a series is refused', () => {
    const { header, voxels } = volumeFile([2, 2, 2], [1, 1, 1], () => 0);
    expect(() =>
      readVoxels(fileOf([voxels.subarray(1)]), readVolumeHeader(fileOf([header]))),
    ).toThrow(/cut short/);
    expect(() =>
      readVolumeHeader(fileOf([volumeFile([2, 2, 1], [1, 1, 1], () => 0).header])),
    ).toThrow(/two or more voxels/);
    expect(() => readVolumeHeader(fileOf([header.fill(3, 48, 49)]))).toThrow(/a series of volumes/);
  });
});
