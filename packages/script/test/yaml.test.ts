import { expect, test } from 'vitest';
import { Parameters, sourceFromBytes, sourceFromText } from '../src/index.ts';
import { validateYaml, YamlFile } from '../src/yaml.ts';

const SCHEMA = {
  type: 'object',
  additionalProperties: false,
  required: ['size'],
  properties: {
    params: {},
    size: { type: 'number' },
    name: { type: 'string' },
    axis: { enum: ['x', 'y'] },
    order: { enum: [1, 2] },
  },
};

const open = (text) => new YamlFile(sourceFromText('v.yaml', text));

function read(text, given) {
  const file = open(text);
  file.expandParameters(new Parameters(given));
  return validateYaml(file, SCHEMA);
}

test('parameters fill in values, and numbers are read as scripts read them', () => {
  const text = 'params: { n: 2 }\nsize: ${n * 3}\nname: run${n}';
  expect(read(text, { n: '007' })).toMatchObject({ size: 21, name: 'run007' });
  expect(read('size:\u00a0\u22121.5D1')).toEqual({ size: -15 });
});

test('keys and choices are blind to case, also through a merge, and other text keeps its own', () => {
  const text = 'PARAMS: { N: 2 }\n<<: { Size: "${n}" }\nNAME: Bar\nAxis: X';
  expect(read(text)).toEqual({ params: { N: 2 }, size: 2, name: 'Bar', axis: 'x' });
});

test.each(['a:\n\t- b: 1\n\t\tc: 2', 'a:\n-\tb: 1\n\tc: 2', 'a:\n  \u2013 b: 1\n    c: 2'])(
  '%j is indented as it looks',
  (text) => expect(open(text).value()).toEqual({ a: [{ b: 1, c: 2 }] }),
);

test('a scalar keeps its spelling, also through aliases and merges', () => {
  const file = open('base: &b { a: 1.50, c: &c 1e-3 }\nother: { <<: *b, d: *c }');
  expect(['a', 'd'].map((key) => file.textAt(['other', key]).text)).toEqual(['1.50', '1e-3']);
});

test.each([
  ['sise: 1', 'v.yaml:1:1: unknown key "sise". Did you mean "size"?'],
  ['name: a', 'v.yaml:1:1: the file needs the key "size"'],
  ['name: a\nsize: 1,5', 'v.yaml:2:7: "size" must be a number, with a decimal point'],
  ['size: 1\naxis: q', 'v.yaml:2:7: "axis" cannot be "q". The choices are: x, y.'],
  ['size: 1\nsize: 2', 'v.yaml:2:1: map keys must be unique'],
  ['size: [--point, 1,1,5]', 'v.yaml:1:17: this list mixes'],
  ['size: 1\nSize: 2', 'v.yaml:2:1: "size" is here twice'],
  ['size: 1\norder: 3', 'v.yaml:2:8: "order" cannot be "3". The choices are: 1, 2.'],
  ['size: *a', 'no anchor &a stands above'],
  ['- a:\n\tb: 1', 'v.yaml:2:1: the meaning of this file depends on how wide a tab is'],
  ['size: .nan', 'v.yaml:1:7: a number must be finite'],
  ['size: [${a}]', 'put quotes round'],
  ['size: &a [*a]', 'an alias cannot stand inside its own anchor'],
  ['', 'the file must be a map'],
])('%j is refused with its place', (text, message) => expect(() => read(text)).toThrow(message));

test('aliases that multiply are refused before they fill the memory', () => {
  const levels = Array.from(
    { length: 12 },
    (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`,
  );
  expect(() => open(['l0: &l0 x', ...levels].join('\n')).value()).toThrow(/alias/i);
});

test('a list with bare commas throughout is a list', () => {
  expect(open('a: [1,2,3]\nb: [1,2,\n  3,4]').value()).toEqual({ a: [1, 2, 3], b: [1, 2, 3, 4] });
});

test('a file in Windows-1252 reads as its UTF-8 twin does', () => {
  const bytes = Buffer.from('# 20 \xb0C\nname: b\xe9ton\nat: \x961', 'latin1');
  expect(new YamlFile(sourceFromBytes('v.yaml', bytes)).value()).toEqual({ name: 'béton', at: -1 });
});
