// Files that a flag names, or that a file other than the script does.
import { dirname, resolve } from 'node:path';
import { InputError, quote, type Place } from '@fieldline/script';
import type { Job } from './job.ts';
import { displayPath, lookUp } from './lookup.ts';

/** The first of `names` in the search folders, or else in `homes`. `what` is its role, such as "mesh". */
export function findFrom(
  job: Job,
  homes: readonly string[],
  what: string,
  names: readonly string[],
  place: Place,
): string {
  const folders = [
    ...new Set([...(job.options.search ?? []), ...homes].map((own) => resolve(own))),
  ];
  const { found, absent } = lookUp(names, folders, place);
  job.missed(absent);
  if (found) return found;
  const where = folders.map((folder) => quote(displayPath(folder), Infinity)).join(', ');
  const hint = 'Name the folder that holds it with --search.';
  throw new InputError(`cannot find the ${what} ${quote(names[0])} in ${where}`, place, hint);
}

/** The file of `--flag`: in the search folders, then the current one, then beside the operand. */
export function findForFlag(
  job: Job,
  flag: string,
  what: string,
  names: readonly string[],
): string {
  return findFrom(job, [job.options.cwd ?? '.', dirname(job.input)], what, names, {
    file: `--${flag}`,
  });
}
