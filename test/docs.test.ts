import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { docPages, generatedFiles } from '../tools/docs/generate.ts';
import { FENCE, readText, ROOT } from './support/index.ts';

const PAGES = [
  ...docPages(ROOT),
  ...readdirSync(ROOT).filter((name) => name.endsWith('.md')),
  ...readdirSync(join(ROOT, 'packages')).map((name) => `packages/${name}/README.md`),
].filter((page) => existsSync(join(ROOT, page)));

const proseOf = (path) => readText(path).replace(FENCE, '');

function anchorsOf(path) {
  return [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('the generated blocks and the schemas are current; if not, npm run docs', async () => {
  for (const [name, text] of await generatedFiles(ROOT)) {
    expect({ name, text: readText(ROOT, name) }).toEqual({ name, text });
  }
});

test('every relative link leads to a file, and to a heading in it', () => {
  const broken = PAGES.flatMap((page) =>
    [...proseOf(join(ROOT, page)).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
        return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
      })
      .map(([link]) => `${page}: ${link.slice(1)}`),
  );
  expect(broken).toEqual([]);
});

test('the published schemas accept the example files, and refuse a misspelt key', () => {
  const ajv = new Ajv({ allowUnionTypes: true });
  for (const [schema, folder] of [
    ['pipeline', 'pipelines'],
    ['view', 'examples/probe-array'],
  ]) {
    const validate = ajv.compile(JSON.parse(readText(ROOT, 'schemas', `${schema}.schema.json`)));
    for (const name of readdirSync(join(ROOT, folder)).filter((file) => file.endsWith('.yaml'))) {
      const content = parse(readText(ROOT, folder, name));
      validate(content);
      expect([name, validate.errors]).toEqual([name, null]);
      expect(validate({ ...content, titel: 'x' })).toBe(false);
    }
  }
});

test('every fieldline command in a shell block of the manual is marked to be run', () => {
  // The Slurm tests run that page's commands on a cluster of their own.
  const unmarked = docPages(ROOT)
    .filter((page) => page !== 'docs/slurm.md')
    .flatMap((page) => [...readText(ROOT, page).matchAll(FENCE)].map(([block]) => [page, block]))
    .filter(([, block]) => block.startsWith('```sh\n') && /^fieldline /m.test(block));
  expect(unmarked).toEqual([]);
});
