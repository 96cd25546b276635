import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  applyCommands,
  choice,
  commandsOn,
  InputError,
  integer,
  lengthUnit,
  optional,
  Parameters,
  real,
  referenceTable,
  remainingLines,
  ScriptReader,
  sourceFromText,
  word,
} from '../src/index.ts';

const command = commandsOn();
const keep = (name, args, extra = {}) =>
  command({
    name,
    args,
    summary: name,
    apply: (state, values) => (state[name] = values),
    ...extra,
  });
const TABLE = [
  keep('Cond', [integer('material', { min: 1 }), real('k', { above: 0 })], { repeats: 'each' }),
  keep('Shift', [real('x'), real('y'), optional(real('z'))]),
  keep('Mesh', [word('name')]),
  keep('Mode', [choice(['Static', 'Dynamic'])], { aliases: ['Type'] }),
  keep('DUnit', [lengthUnit]),
  keep('Value', [real('value')]),
];

function parse(text, given = {}) {
  const state = { warnings: [] };
  const parameters = new Parameters(given);
  const reader = new ScriptReader(sourceFromText('s.win', text), parameters, (m) =>
    state.warnings.push(m),
  );
  applyCommands(remainingLines(reader), TABLE, state, reader);
  return { ...state, used: parameters.used(), unused: parameters.unused() };
}

describe('commands', () => {
  test.each(['Cond 2 0.5', 'COND(2) = 0.5', '\tcond:2,\u00a00.5', 'Cond,2,0.5', 'Cond(2)=5D-1'])(
    '"%s" is read',
    (line) => {
      expect(parse(`* note\n--- note\n\n${line}\nEndFile\nfree text`).Cond).toEqual([2, 0.5]);
    },
  );

  test.each([
    ['Cnod(2) = 1', 's.win:1:1: unknown command "Cnod". Did you mean "Cond"?'],
    ['Cond(2)', 's.win:1:7: the line ends where k should be'],
    ['Cond(2) = -1', 's.win:1:11: k must be greater than 0, not -1'],
    ['Cond(1.5) = 1', 'material must be a whole number'],
    ['Cond(2) = 1O', 'k must be a number, not "1O"'],
    ['Cond(2) = 2 * 3', 's.win:1:13: unexpected "*"'],
    ['Mode Statik', 'Did you mean "Static"?'],
    ['DUnit furlong', 'unknown unit "furlong"'],
    ['Cond 1 2\nCond 2 2\nCond 1 3', 's.win:3:1: Cond 1 is already set, differently, on line 1'],
  ])('"%s" is refused with its place', (text, message) =>
    expect(() => parse(text)).toThrow(message),
  );

  test.each([
    'Cond(1) = 0,5',
    'Shift 1,5 2',
    'Shift 2 \u22121,5',
    'Value 0,5',
    'Param a = 0,5',
    'Shift ${1} 0,5',
  ])('the comma in "%s" is never read as two numbers in silence', (line) =>
    expect(() => parse(line)).toThrow('could be one number with a decimal comma'),
  );

  test('commas that separate every value are a list', () => {
    expect(parse('Shift 1,5,2').Shift).toEqual([1, 5, 2]);
    expect(parse('Shift (1, 5, 2)').Shift).toEqual([1, 5, 2]);
  });

  test('aliases, units, quoted names and harmless repeats are accepted', () => {
    const state = parse('type dynamic\nMode DYNAMIC\nDUnit Inches\nMesh "C:\\my meshes\\a"');
    expect([state.Mode, state.DUnit, state.Mesh[0].text]).toEqual([
      ['Dynamic'],
      [1 / 0.0254],
      'C:\\my meshes\\a',
    ]);
  });

  test('a missing EndFile is a warning', () => {
    expect(parse('Value 1').warnings).toEqual([expect.stringContaining('no EndFile')]);
  });

  test('the table gives its reference page', () => {
    expect(referenceTable(TABLE)).toContain(
      '| `Mode Static\\|Dynamic` | Mode Also spelt `Type`. |',
    );
  });

  test('any text gives a result or a diagnostic', () => {
    const piece = fc.oneof(
      fc.constantFrom('Cond', 'Param', 'Shift', '${', '}', '(', ',', '1', 'a', ' ', '\n', '^', '"'),
      fc.string(),
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        let outcome;
        try {
          parse(pieces.join(''));
        } catch (error) {
          outcome = error;
        }
        expect(outcome === undefined || outcome instanceof InputError).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('parameters', () => {
  const value = (expression, given) => parse(`Value \${${expression}}`, given).Value[0];

  test.each([
    ['2 * 3 + 1', 7],
    ['2 ^ 3 ^ 2', 512],
    ['-2 ^ 2', -4],
    ['2 ** -1', 0.5],
    ['8 / 4 / 2', 1],
    ['1 - 2 - 3', -4],
    ['max(1, sqrt(16)) * cos(pi)', -4],
  ])('%s is %d', (expression, result) => expect(value(expression)).toBe(result));

  test('--set overrides a default, which may come later and use others', () => {
    const text = 'Value ${Area}\nParam area = ${side * side}\nParam side = 2';
    expect(parse(text).Value).toEqual([4]);
    expect(parse(text, { SIDE: '3', idle: 1 })).toMatchObject({
      Value: [9],
      used: { SIDE: 3, area: 9 },
      unused: ['idle'],
    });
  });

  test('a value stays one token, whatever it holds', () => {
    expect(parse('Mesh ${name}', { name: 'a b\nValue 1 ${x}' }).Mesh[0].text).toBe(
      'a b\nValue 1 ${x}',
    );
  });

  test.each([
    [
      'Param size = 1\nValue ${2 * sise}',
      's.win:2:13: the parameter "sise" has no value. Did you mean "size"?',
    ],
    ['Value ${1 +}', 's.win:1:12: expected a number or a name'],
    ['Value ${1 / 0}', 'has no finite value'],
    ['Value ${process.exit(1)}', 'the parameter "process" has no value'],
    ['Value ${constructor(1)}', 'unknown function'],
    ['Value ${1', 'no closing brace'],
    ['Param a = ${b}\nParam b = ${a}\nValue ${a}', 'in a circle: a → b → a'],
    [`Value \${${'('.repeat(500)}1}`, 'nested more than 100 deep'],
  ])('%j is refused', (text, message) => expect(() => parse(text)).toThrow(message));

  test('a random expression has the value of its tree', () => {
    const operations = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.integer({ min: -9, max: 9 }).map((n) => [String(n), n]),
        fc
          .tuple(tie('tree'), fc.constantFrom('+', '-', '*'), tie('tree'))
          .map(([a, op, b]) => [`(${a[0]} ${op} ${b[0]})`, operations[op](a[1], b[1])]),
      ),
    }));
    fc.assert(fc.property(tree, ([text, result]) => void expect(value(text)).toBe(result + 0)));
  });
});
