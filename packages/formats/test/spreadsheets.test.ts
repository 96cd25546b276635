import { deflateSync, crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { readTable } from '../../script/src/index.ts';
import {
  ambiguous,
  battered,
  ENCODINGS,
  SHEETS,
  SPELLINGS,
} from '../../../test/support/variants.ts';
import * as geometry from '../src/geometry.ts';
import { readCsv, readPoints, readText } from '../src/index.ts';
import { readStateTable } from '../src/kb2.ts';
import { fileOf } from './files.ts';

const columns = (file) => readCsv(readText(file)).map((column) => column.numbers());

const TABLES = [
  ['a curve', '-20.5 5.25|0 5', (file) => readTable(readText(file), 2).map((row) => row.values)],
  ['points', '-0.5 0 0|1.25 0 1', readPoints],
  ['elevations', '1 1|-2 -2 2 2|-0.75 0.25|0.5|1.25', (file) => geometry.readSamples(file, 2)],
  ['a data image', '2 2|-2 0 -0.75|-2 2 0.5|2 0 1.25|2 2 2.5', geometry.readDataImage],
  ['intervals', '-1.25 0.25|0.75|3', geometry.readIntervalBounds],
  ['tetrahedra', 'Element 1|1 2 3 4|Node 4|-0.5 0 0|1.25 0 0|0 1 0|0 0 1', geometry.readUtm],
  ['states', 'KBT 1|0.5 1 -1.5 1|0.5 9 1 9|2.25 1 7 1|2.25 9 6 9|EndFile', readStateTable],
  ['columns', 'time,heat|0,-1.25|1.5,2', columns],
];

test.each(TABLES)(
  '%s: one result however it is saved, and no guess at a comma',
  (name, rows, read) => {
    const text = `${rows.replaceAll('|', '\n')}\n`;
    const variants = { ...SPELLINGS, ...ENCODINGS, ...SHEETS, battered };
    if (name === 'columns') delete variants.headings;
    for (const [variant, save] of Object.entries(variants))
      expect([variant, read(fileOf([save(text)]))]).toEqual([variant, read(fileOf([text]))]);
    expect(() => read(fileOf([ambiguous(text)]))).toThrow(/decimal comma/);
  },
);

test.each([
  ['x;y;z\n1,500;2;3', readPoints],
  ['x;y\n1,500;2', columns],
  ['1 1\n0 0 1 1\n1,500 2 3 4', (file) => geometry.readSamples(file, 2)],
])('in %j the comma may mark thousands', (text, read) => {
  expect(() => read(fileOf([text]))).toThrow(/decimal comma or a mark for thousands/);
});

test('whole numbers and commas are points only if a heading accounts for each', () => {
  for (const text of ['1,5,2,3', 'x,y,z\n1,5,2,5,3,5'])
    expect(() => readPoints(fileOf([text]))).toThrow(/could be a decimal comma/);
  expect([...readPoints(fileOf(['x,y,z,region\n1,5,2,3'])).points]).toEqual([1, 5, 2]);
});

function png(size, isInterlaced, data) {
  const chunk = (kind, body) => {
    const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(kind), body, Buffer.alloc(4)]);
    whole.writeUInt32BE(body.length);
    whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
    return whole;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, Number(isInterlaced)]);
  for (const at of [0, 4]) header.writeUInt32BE(size, at);
  const chunks = [
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(data)),
    chunk('IEND', Buffer.alloc(0)),
  ];
  return fileOf([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks]);
}

test('a PNG unpacks to no more than its pixels, and cannot claim more than its data hold', () => {
  expect([...geometry.readPicture(png(1, true, Buffer.of(0, 7))).pixels]).toEqual([7, 7, 7, 255]);
  expect(() => geometry.readPicture(png(1, true, Buffer.alloc(1e6)))).toThrow(
    /more than its pixels/,
  );
  expect(() => geometry.readPicture(png(9000, false, Buffer.of(0, 7)))).toThrow(/cut short/);
});
