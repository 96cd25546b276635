import { expect, test } from 'vitest';
import { columnsOf } from '../src/plot/columns.ts';

test.each([
  ['* B and mu\n0.5  300\n1.5  20\nEndFile', ['column1', 'column2']],
  ['0.5,300\n1.5,20', ['column1', 'column2']],
  ['0.5, 300\n1.5, 20', ['column1', 'column2']],
  ['0,5;300\n1,5;20', ['column1', 'column2']],
  ['B,mu\n0.5,300\n1.5,20', ['B', 'mu']],
])('the first row of %j is kept, as numbers or as headings', (text, headings) => {
  const columns = columnsOf({ file: 'table', lines: text.split('\n') });
  expect(columns.map(({ heading }) => heading)).toEqual(headings);
  expect(columns.flatMap((column) => column.numbers())).toEqual([0.5, 1.5, 300, 20]);
});
