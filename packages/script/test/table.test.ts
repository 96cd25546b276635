import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  InputError,
  Parameters,
  readArguments,
  readTable,
  real,
  rest,
  ScriptReader,
  sourceFromText,
  tokenize,
} from '../src/index.ts';

const read = (text) => readTable(sourceFromText('t', text), 2).map(({ values }) => values);

test.each([
  '* note\n0 1.5\n20 -2.25e3\nENDFILE\n7 words',
  '0,1.5\n\n20, -2250\n,\n',
  'Steel\nT (C);k (W/m K)\n0;1,5\n;\n20;-2,25E3',
  'sep=;\n"T";"k"\n"0";"1,5"\n"20";"−2250"',
  'T,k\n0,"1,5"\n20,-2250',
  '0\t1,5\r\n20\t-2250\r\n',
  'Steel 1.4301\n0 1,5\n20 -2250',
  '0 = 1.5D0\n(20: -2250)',
])('%j is the same table', (text) => {
  expect(read(text)).toEqual([
    [0, 1.5],
    [20, -2250],
  ]);
});

test.each([
  ['0,1,5\n2,3,5', /t:1:1: "0,1" could be one number with a decimal comma/],
  ['0 1,500\n2 3', /could be a decimal comma or a mark for thousands/],
  ['0 1,25\n2 3.5', /"1,25" has a comma, but line 2 has a decimal point/],
  ['0 1,25\n2,5', /t:2:1: a row of this table has 2 numbers, and this one has 1[^]*decimal comma/],
  ['0;1.500,5\n2;3', /"1.500,5" seems to have a mark for thousands/],
  ['0 1,500.5\n2 3', /"1,500.5" seems to have a mark for thousands/],
  ['0;1\u202f500\n2;3', /seems to have a mark for thousands/],
  ['0;(1,25)\n2;3', /"\(1,25\)" could be a negative number/],
  ['#REF!;1\n2;3', /"#REF!" is not a number/],
  ['O 10\n2 3', /t:1:1: "O" is not a number/],
  ['0 ten\n2 3', /t:1:3: "ten" is not a number/],
  ['0 1\nT k\n2 3', /t:2:1: "T" is not a number/],
  ['0 1\n2', /t:2:1: a row of this table has 2 numbers, and this one has 1/],
  ['T k', /has no row of numbers/],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a comma that would make up the count of a row is not taken to part two numbers', () => {
  expect(() => readTable(sourceFromText('t', '1,5 2'), 3)).toThrow(/decimal comma/);
});

test('a comma before a value that may be left out is in doubt, unless it is part of a list', () => {
  const values = (text) =>
    readArguments(tokenize(sourceFromText('s', text), 0), 'Freq', [real('a'), rest(real('b'))]);
  expect(() => values('Freq 3,5')).toThrow(/"3,5" could be one number with a decimal comma/);
  expect(['Freq 3, 5', 'Freq 3,5,7'].map(values)).toEqual([
    [3, [5]],
    [3, [5, 7]],
  ]);
});

test('any numbers come back, and any text gives a table or a diagnostic', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const rows = fc.array(fc.tuple(number, number), { minLength: 1 });
  const gap = fc.constantFrom(' ', '\t', ', ', ';', ',');
  fc.assert(
    fc.property(rows, gap, (table, mark) => {
      expect(read(table.map((row) => row.join(mark)).join('\n'))).toEqual(table);
    }),
    { seed: 1 },
  );
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'019.,;e- \n"*k') }), (text) => {
      const outcome = (() => {
        try {
          return read(text).flat().every(Number.isFinite);
        } catch (error) {
          return error instanceof InputError;
        }
      })();
      expect(outcome).toBe(true);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test.each([
  ['>1 - exp(-1.0*(($t^2)/24))', 1 - Math.exp(-9 / 24)],
  ['> LOG(1000) * ln(exp($T))', 9],
  ['> ${a}^2 + a * max(1,2)', 0],
  ['> t', 3],
])('the formula %s is read whole', (text, value) => {
  const source = sourceFromText('s', `Param a = -2\nMod${text}\nEndFile`);
  const reader = new ScriptReader(source, new Parameters(), () => {});
  expect(reader.formula(reader.next()[1], ['t'])([3])).toBeCloseTo(value, 12);
});
