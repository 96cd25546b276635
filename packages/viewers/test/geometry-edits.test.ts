import { expect, test } from 'vitest';
import { clipTriangles } from '../src/plot/clip-chain.ts';
import { moved, spanAt, withEach, without } from '../src/web/page/sections.ts';
import { withArcsAsLines, withVectorIn } from '../src/web/page/vector-edits.ts';
import { gap, vectorsIn, withVectors } from '../src/web/page/vectors.ts';
import { parameterValues } from '../src/web/parameter-values.ts';

const whole = (lines) => ({ first: 0, last: lines.length - 1 });

test('arcs become equal chords that keep their ends, their way round and their flags', () => {
  const lines = ['Type Extrusion', '  A 0 2 2 0 0 0 S', '  * Kept.', '  A 2 0 0 -2 0 0', 'End'];
  const edited = withArcsAsLines(lines, whole(lines), 30);
  expect(edited.slice(1, 5)).toEqual([
    '  L 0 2 1 1.73205081 S',
    '  L 1 1.73205081 1.73205081 1 S',
    '  L 1.73205081 1 2 0 S',
    '  * Kept.',
  ]);
  const finer = withArcsAsLines(lines, whole(lines), 25);
  expect(vectorsIn(finer, whole(finer)).map(({ start, end }) => gap(start, end))).toEqual(
    Array(8).fill(expect.closeTo(4 * Math.sin(Math.PI / 16), 7)),
  );
  expect(() => withArcsAsLines(edited, whole(edited), 30)).toThrow('no arc');
  expect(() => withArcsAsLines(lines, whole(lines), 0)).toThrow('at least');
});

test('a vector is copied or moved to an earlier or a later region as it is written', () => {
  const lines = ['Region', '  L 0 0 ${w} 0', 'End', 'Region', '    P 1 1', 'End'];
  const to = (row, first, isMoved) =>
    withVectorIn(lines, row, spanAt(lines, first), isMoved).join('|');
  expect(to(1, 3, false)).toBe('Region|  L 0 0 ${w} 0|End|Region|    P 1 1|  L 0 0 ${w} 0|End');
  expect(to(1, 3, true)).toBe('Region|End|Region|    P 1 1|  L 0 0 ${w} 0|End');
  expect(to(4, 0, true)).toBe('Region|  L 0 0 ${w} 0|  P 1 1|End|Region|End');
});

test('several parts are moved or removed at once', () => {
  const lines = [
    'Part',
    'Type Box',
    'End',
    'Part',
    'Type Cone',
    'End',
    'Part',
    'Shift 1 1 1',
    'End',
  ];
  expect(withEach(lines, [0, 6], without)).toEqual(lines.slice(3, 6));
  expect(withEach(lines, [0, 6], (text, span) => moved(text, span, [1, 0, 2])).join('|')).toBe(
    'Part|Type Box|  Shift 1 0 2|End|Part|Type Cone|End|Part|Shift 2 1 3|End',
  );
});

test('the board gets the values of parameters, and a new line continues a vector that has them', () => {
  const script = 'Param w = 2\nParam h = ${w + 1}\nL 0 0 ${w} ${2 * h} ${none}\nEndFile';
  expect(parameterValues(script, { w: '5' })).toEqual({
    '${w}': '5',
    '${w + 1}': '6',
    '${2 * h}': '12',
  });
  const lines = ['Type Extrusion', 'L 0 0 ${w} 0', 'L 0 1 0 0', 'End'];
  const added = [{ start: [4, 4], end: [5, 0], flags: [] }];
  expect(withVectors(lines, whole(lines), added, lines.with(1, 'L 0 0 5 0'))).toEqual(
    lines.toSpliced(2, 0, 'L 5 0 4 4'),
  );
});

test('a cut keeps the part of a triangle that is between its planes', () => {
  const open = [-Infinity, Infinity];
  const kept = clipTriangles([0, 0, 0, 4, 0, 0, 0, 4, 0], [[1, 2], open, open]);
  let area = 0;
  for (let at = 0; at < kept.length; at += 9) {
    const [ax, ay, , bx, by, , cx, cy] = kept.slice(at);
    area += ((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2;
  }
  expect(area).toBe(2.5);
});
