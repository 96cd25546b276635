import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, printable } from '@fieldline/script';
import type { Job } from './job.ts';

/** Writes a script for the user to fill in, and never over one that is there. */
export function writeStarterScript(job: Job, extension: string, lines: readonly string[]): void {
  const name = job.prefix + job.extension(extension);
  if (existsSync(join(job.outputs.folder, name))) {
    const hint = 'Rename it, or choose another folder with --out-dir.';
    throw new InputError('this script exists already', { file: name }, hint);
  }
  if (!job.options.check) job.write(extension, `${lines.map(printable).join('\n')}\n`);
}
