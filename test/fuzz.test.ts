import { expect, test } from 'vitest';
import { InputError } from '../packages/script/src/index.ts';
import { fuzz } from './support/fuzz.ts';
import { project } from './support/index.ts';
import { checker, formatParsers } from './support/parsers.ts';
import { FILES } from './support/specimens.ts';

test.each(formatParsers())('mutants of $name give a result or a diagnostic', async (parser) => {
  expect(await fuzz(parser.seed, parser.parse, 20)).toEqual([]);
});

test.each(['heatwave heat.win', 'tabulate dome.yaml'])(
  'mutants pass %s --check or get a diagnostic',
  async (command) => {
    const file = command.split(' ')[1];
    const { parse, phrases } = await checker(project(FILES), command, file);
    expect(await fuzz(FILES[file], parse, 50, phrases)).toEqual([]);
  },
);

const parserOf = (name) => formatParsers().find((parser) => parser.name === name);

test('a Nastran continuation of very many fields does not overflow the stack', () => {
  const { seed, parse } = parserOf('frames.bdf');
  const [mesh] = parse(
    Buffer.from(seed.replace('ENDDATA', `PARAM,A\n+${','.repeat(2e5)}1\nENDDATA`)),
  );
  expect(mesh.points).toHaveLength(12);
});

test('a DXF section with no name is refused, not passed over', () => {
  const { seed, parse } = parserOf('a.dxf');
  expect(() => parse(Buffer.from(seed.replace('2\r\nBLOCKS\r\n', '')))).toThrow(
    /SECTION has no name/,
  );
});

test('the harness reports a crash, and lets a diagnostic pass', async () => {
  const parseWith = (error) => (bytes) => {
    if (String(bytes) !== '1 2') throw error;
  };
  expect(await fuzz('1 2', parseWith(new TypeError('broken')), 20)).toEqual([
    expect.stringContaining('broken'),
  ]);
  expect(await fuzz('1 2', parseWith(new InputError('refused')), 20)).toEqual([]);
});
