import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { readText } from '@fieldline/formats';
import type { Source } from '@fieldline/script';
import { lookUp, MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import type { Includer } from './deck/stream.ts';

/** Looks in the search folders and beside the deck, but first beside an included file that names another. */
export function includerFor(job: Job, main: Source): Includer {
  const sources = new Map([[realpathSync(job.input), main]]);
  const folders = new Map<Source, string>();
  return (name, place, from) => {
    const names = [name, `${name}.tg`];
    const folder = folders.get(from);
    const beside =
      folder && folder !== dirname(job.input) ? lookUp(names, [folder], place) : undefined;
    job.missed(beside?.absent ?? []);
    const path = beside?.found ?? job.find('included file', names, place);
    const source =
      sources.get(realpathSync(path)) ?? job.read(path, (file) => readText(file, MAX_SCRIPT_BYTES));
    sources.set(realpathSync(path), source);
    folders.set(source, dirname(path));
    return source;
  };
}
