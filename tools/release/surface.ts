// All that a program, a script or a pipeline can name, one fact a line.
import { readdirSync, readFileSync } from 'node:fs';
import type { Schema } from '../../packages/script/src/yaml.ts';
import { COMMANDS, TOOLS } from '../../src/commands.ts';
import { LIBRARIES } from '../build/manifest.ts';
import { printedBy } from './command.ts';

async function wordsOfCommand(name: string): Promise<string[]> {
  const help = await printedBy(name, '--help');
  const language = Object.hasOwn(TOOLS, name) ? (await TOOLS[name].load()).language : undefined;
  return [
    `command ${name}`,
    ...[...help.matchAll(/^ {6}(--[\w-]+) /gm)].map(([, flag]) => `flag ${name} ${flag}`),
    ...(language?.words ?? []).map((word) => `word ${name} ${word.name.toLowerCase()}`),
  ];
}

/** Each key, and each choice of a value, with the path to it. */
function keysOf(schema: Schema, path: string): string[] {
  const alternatives = [schema.items, schema.anyOf, schema.oneOf].flat().filter(Boolean);
  const children = { ...schema.properties, '*': schema.additionalProperties };
  return [
    ...(schema.enum ?? []).map((choice: unknown) => `${path}=${choice}`),
    ...alternatives.flatMap((each) => keysOf(each, path)),
    ...Object.entries<Schema>(children).flatMap(([key, child]) =>
      typeof child === 'object' ? [`${path}.${key}`, ...keysOf(child, `${path}.${key}`)] : [],
    ),
  ];
}

function exportsOf(library: string): string[] {
  const [, names] = /{ (.*) }/.exec(readFileSync(`dist/types/${library}.d.ts`, 'utf8')) ?? [];
  return names.split(', ').map((name) => `export ${library} ${name}`);
}

/** The members of the exported interfaces and classes, such as the options of a function. */
function members(): string[] {
  const text = readFileSync('dist/types/declarations.d.ts', 'utf8');
  return [...text.matchAll(/(?:interface|class) (\w+)[^]*?^}/gm)].flatMap(([body, type]) =>
    [...body.matchAll(/^ {4}readonly (\w+)/gm)].map(([, name]) => `member ${type} ${name}`),
  );
}

/** Run it from the root, after a build with types. */
export async function publicSurface(): Promise<string[]> {
  const lines = [...LIBRARIES.flatMap(exportsOf), ...members()];
  for (const name of Object.keys(COMMANDS)) lines.push(...(await wordsOfCommand(name)));
  for (const file of readdirSync('schemas')) {
    const schema = JSON.parse(readFileSync(`schemas/${file}`, 'utf8')) as Schema;
    lines.push(...keysOf(schema, `key ${file.split('.')[0]}`));
  }
  return [...new Set(lines)].sort();
}
