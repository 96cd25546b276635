import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeJson } from '@fieldline/formats';
import { InputError } from '@fieldline/script';
import {
  displayPath,
  kindOf,
  matchIgnoringCase,
  parseFlags,
  writeWhole,
  type Subcommand,
} from '@fieldline/toolkit';
import { PIPELINE_SCHEMA } from '../file/schema.ts';
import { STARTER_FILES } from './starter.ts';

const USAGE = {
  name: 'init',
  operand: '[FOLDER]',
  description:
    'Writes a small working project (a heated ball in a cooled block) into a folder, by default ' +
    'the current one. It never overwrites a file.',
  flags: {},
  examples: ['fieldline init heater && cd heater && fieldline run pipeline.yaml'],
} as const;

export const initCommand: Subcommand = async (argv) => {
  const parsed = await parseFlags(USAGE, argv);
  if (!parsed) return 0;
  const folder = resolve(parsed.operand);
  if (kindOf(folder) === 'file')
    throw new InputError('this is a file, not a folder', { file: displayPath(folder) });
  const files = Object.entries({
    ...STARTER_FILES,
    'pipeline.schema.json': writeJson(PIPELINE_SCHEMA),
  });
  const [taken] = files.flatMap(([name]) => matchIgnoringCase(join(folder, name)));
  if (taken) {
    throw new InputError(
      'this file already exists, so nothing was written',
      { file: displayPath(taken) },
      'Name a new folder: fieldline init FOLDER',
    );
  }
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of files) writeWhole(join(folder, name), text);
  const pipeline = displayPath(join(folder, 'pipeline.yaml'));
  process.stdout.write(
    `Wrote ${files.map(([name]) => name).join(', ')}\nNext: fieldline run ${/\s/.test(pipeline) ? `"${pipeline}"` : pipeline}\n`,
  );
  return 0;
};
