import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, fieldline, project, seededRandom } from '../../../test/support/index.ts';
import { blockmesh } from '../src/index.ts';
import { CUBE, run, SHELL_BEAM } from './decks.ts';

const valueOf = async (text, before = '', options = {}) =>
  (await run(`${before}\npara v ${text};\n${CUBE}`, options)).params.v;

test.each([
  ['[3**2+1]', 10],
  ['[sqrt(5)]', 2.236068],
  ['[sin(45)]', 0.7071068],
  ['[ -2^2 + 7/2 ]', -0.5],
  ['[atan2(1, -1) + acos(0)]', 225],
  ['[int(-2.7) + 10*nint(-2.5)]', -32],
  ['[mod(-7, 3) * sign(4, -1)]', 4],
  ['[max(1, 5, 3) + LOG(exp(2)) + log10(100)]', 9],
  ['-%A', -2],
  ['[f(1, 2, 3) + g(%a)]', 15],
  ['${sin(pi / a)}', 1],
  ['[sin(30) + ${cos(0)}]', 1.5],
])('%s is %d', async (text, expected) => {
  const before = 'para a 2;\ndef f(a, b, c) = a + b * c c a comment\ndef g(x) = f(x, x, 3)';
  expect(await valueOf(text, before)).toBeCloseTo(expected, 6);
});

test('random values repeat from run to run, and have the stated mean and spread', async () => {
  const sum = (term) => `[(${Array(400).fill(term).join('+')})/400]`;
  expect(await valueOf('[rand+norm()]')).toBe(await valueOf('[rand+norm()]'));
  expect(await valueOf('[rand(1)]')).not.toBe(await valueOf('[rand(2)]'));
  // Three standard errors.
  expect(Math.abs((await valueOf(sum('rand(1,4)'))) - 4)).toBeLessThan(0.044);
  expect(Math.abs((await valueOf(sum('(norm(1,4,2)-4)^2'))) - 4)).toBeLessThan(0.85);
});

test.each([
  ['%a.gt.1.0', 1],
  ['%a.lt.1 .or. (%a+1)*2.eq.6', 1],
  ['.not.(%a.ge.2.and.%a.ne.3)', 2],
  ['%a <= 1', 2],
])('the condition %s takes branch %i', async (condition, branch) => {
  const text = `\nif(${condition})then\n 1\nelse if (1.eq.1) then\n if(1.eq.2)then %none else 2 end if\nelse\n 3\nendif\n`;
  expect(await valueOf(text, 'para a 2;')).toBe(branch);
});

test('a fractional index is rounded, with a warning', async () => {
  const { metrics, warnings } = await run(
    'para k 7 d 0.5;\nblock 1 5;1 6;1 [%k*%d];2 5;1.4 7;2 7;',
  );
  expect([metrics.elements, warnings]).toEqual([
    60,
    [expect.stringMatching(/m.tg:2:17: the k-index is 3.5: rounded to 4/)],
  ]);
});

test('--set replaces the first value of a parameter, and what follows from it', async () => {
  expect(await valueOf('[%a*${b}]', 'para a 2; Param b = 3', { set: { A: 5, b: 7 } })).toBe(35);
  const { warnings } = await run(`para a 1;\npara a 2;\n${CUBE}`, { set: { a: 5 } });
  expect(warnings).toEqual([expect.stringContaining('2:6: this replaces the value')]);
});

test('an include is read each time, with the parameters of that time, from beside the file that names it', async () => {
  const files = {
    'lib/box.tg': 'include body',
    'lib/body': 'block 1 2; 1 2; 1 2; %x [%x+%s]; 0 %s; 0 %s;',
  };
  const { metrics, reads } = await run(
    'para x 0 s 1; include lib\\box c one\npara x 5 s 2;\ninclude "lib/BOX.tg"',
    { files },
  );
  expect([metrics.volume, reads]).toEqual([9, ['m.tg', 'lib/box.tg', 'lib/body']]);
});

test('capitals, CRLF and UTF-16 change nothing', async () => {
  const saved = Buffer.from(
    `\ufeff${SHELL_BEAM.toUpperCase().replaceAll('\n', '\r\n')}`,
    'utf16le',
  );
  expect((await run(saved)).mesh).toEqual((await run(SHELL_BEAM)).mesh);
});

describe('bad input', () => {
  const STEEL = 'abaqmats 1 aqelis 1 .3; abaqus\n';
  test.each([
    ['blok 1 2;', /1:1: unknown command "blok". Did you mean "block"/],
    ['block 1 3 2;', /1:11: the indices must rise/],
    ['block 1 2; 1 2; 1 2; 0 1 2;', /the x-list has 3 coordinates for 2 partitions/],
    ['block 1 2; 1 2; 1 2; 0 1,5;', /1:24: .*decimal comma/],
    ['block 1 2; 1 2; 1; 0 1; 0 1; 0;', /this part has no cells/],
    ['block 1 9999; 1 9999; 1 9999; 0 1; 0 1; 0 1;', /the limit is/],
    ['para a [1/0];', /1:8: .* has no finite value/],
    ['para abc 1 b [%abd];', /1:15: .*Did you mean "abc"/],
    ['para a 1 b 2*%a;', /1:12: "2\*%a" is not a number/],
    ['def f(x) = f(x)\npara a [f(1)];', /calls itself/],
    ['if(1.eq.1)then', /1:1: this if has no endif/],
    ['verbatim\n*NODE', /has no endverbatim/],
    ['insprt 1 2 1 5', /insprt is not supported/],
    [`${CUBE}de 1 1 1 2 3 2`, /2:12: the j-partition must be from 0 to 2/],
    [`${CUBE}mt 1 1 1 1 2 2 5`, /2:1: there is no cell in this region/],
    [`${CUBE}mt 1 1 1 2 2 2 5 6`, /2:18: expected a command/],
    [`${CUBE}sfi -1;;; sd 4`, /2:1: there is no surface 4/],
    [
      'block 1 4; 1 2; 1 2; -1 1; 0 2; 0 1; sd 1 cy 0 0 0 0 0 1 1\nsfi ;-1;; sd 1',
      /2:1: the projection fails: the edge/,
    ],
    [`${CUBE}merge\nmt 1 1 1 2 2 2 5`, /3:1: mt belongs to a part/],
    [`${CUBE}stp 0.6`, /2:1: merging crushes the cell/],
    [`${CUBE}${CUBE}stp 1e-6`, /2:1: two blocks fill the same place/],
    [`${CUBE}nseti ;;; = a\neseti ;;; = A`, /3:13: "A" is already a set of nodes/],
    [
      `${CUBE}sd 1 sp 0 0 0 1\nsfi -1;;; sd 1`,
      /3:1: the projection fails: .* at the centre of surface 1/,
    ],
    [
      `${CUBE}sd 1 sp -1 0 0 1\nsd 2 sp 9 0 0 1\nsfi -1;;; sd 1\nsfi ;-1;; sd 2`,
      /5:1: the projection fails: .* surface 1 and surface 2/,
    ],
    [`${CUBE}curd 1 lp3 5 0 0 6 0 0;\ncurs 1 1 1 2 1 1 1`, /3:1: the attachment fails: both ends/],
    [
      `${CUBE}curd 1 arc3 whole rt 0 0 0 rt .5 -.5 0 rt 1 0 0;\ncurs 1 1 1 2 1 1 1`,
      /either way round/,
    ],
    [
      `${CUBE}${STEEL}bi -1;;; dx 1;\nfdi ;-1;; 1 1 1 0 0`,
      /4:1: the node at \(0, 0, 0\) is already held along x/,
    ],
    [`${CUBE}${STEEL}abaqstep abcload blc 2 fd;`, /no displacement with the load number 2/],
    [`${CUBE}abaqmats 1 aqelis 1 0.5;`, /Poisson's ratio must be/],
    [`${CUBE}lsdymats 1 1 e 1 pr .3 sigy 5;`, /unknown option "sigy"/],
    [
      `block 1 2; 1 2; -1; 0 1; 0 1; 0;\n${STEEL}`,
      /1:1: some shells of this part have no thickness/,
    ],
  ])('%j is refused', async (deck, message) => {
    expect(await failure(() => run(deck))).toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  test.each([
    [
      'an include cycle',
      { 'm.tg': 'include a', a: 'c\ninclude b', b: '\n\n  include a' },
      2,
      'b:3:11: the files include each other in a circle: a → b → a',
    ],
    [
      'a failed projection',
      { 'm.tg': `${CUBE}sd 1 cy 0 0 0 0 0 1 2\n sfi -1;;; sd 1` },
      2,
      'm.tg:3:2: the projection fails',
    ],
    ['a tangled mesh', { 'm.tg': `${CUBE}pb 2 2 2 2 2 2 xyz .1 .1 .1` }, 1, 'flat or inside out'],
  ])('%s gives its exit code and its place', async (_, files, exit, message) => {
    const { code, stderr } = await fieldline(project(files), ['blockmesh', 'm']);
    expect([code, stderr]).toEqual([exit, expect.stringContaining(message)]);
  });

  test('a deck with words dropped, doubled or swapped never crashes', async () => {
    const random = seededRandom(14);
    const whole = `${SHELL_BEAM} lct 1 mx 3; lrep 0 1; nseti -1;;; = a bi -1;;; dx 1; fci -4;;; 1 1 0 0 1 stp .001 nastran nastmats 1 1 e 1 nu .3;`;
    for (let trial = 0; trial < 60; trial++) {
      const words = whole.split(' ');
      const any = () => Math.floor(random() * words.length);
      words.splice(any(), Math.round(random()), ...(random() < 0.7 ? [words[any()]] : []));
      const ended = await blockmesh(join(project({ 'm.tg': words.join(' ') }), 'm.tg')).catch(
        (error) => error,
      );
      expect(`${ended.status ?? ended.name}: ${words.join(' ')}`).toMatch(
        /^(ok|InputError|ComputationError):/,
      );
    }
  });
});
