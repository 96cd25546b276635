// What the docs and the published schemas should hold, given the source.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { writeJson } from '../../packages/formats/src/index.ts';
import { BLOCKS, SCHEMAS } from './blocks.ts';

const BLOCK = /^<!-- generated: (.*?) -->$(?:(?!^<!-- generated)[^])*?^<!-- end generated -->$/gm;
const OPENING = /^<!-- generated/gm;
const DIALECT = 'http://json-schema.org/draft-07/schema#';

/** The pages under docs/, as paths from the root. */
export function docPages(root: string): string[] {
  return readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll(sep, '/')}`)
    .sort();
}

/** The text of each file that is generated in whole or in part, by its path from the root. */
export async function generatedFiles(root: string): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const unplaced = new Set(Object.keys(BLOCKS));
  for (const page of docPages(root)) {
    const filepath = join(root, page);
    const text = readFileSync(filepath, 'utf8');
    const openings = text.match(OPENING)?.length;
    if (!openings) continue;
    if (openings !== text.match(BLOCK)?.length)
      throw new Error(`${page}: a generated block has no end`);
    const filled = text.replace(BLOCK, (_, name: string) => {
      if (!Object.hasOwn(BLOCKS, name))
        throw new Error(`${page}: tools/docs/blocks.ts has no block "${name}"`);
      unplaced.delete(name);
      return `<!-- generated: ${name} -->\n\n${BLOCKS[name]}\n\n<!-- end generated -->`;
    });
    files.set(page, await format(filled, { ...(await resolveConfig(filepath)), filepath }));
  }
  if (unplaced.size > 0) throw new Error(`no page has a marker for ${[...unplaced].join(', ')}`);
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    files.set(`schemas/${name}`, writeJson({ $schema: DIALECT, ...schema }));
  }
  return files;
}
