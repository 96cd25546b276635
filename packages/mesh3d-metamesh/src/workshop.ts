import type { ByteSource } from '@fieldline/formats';
import type { Token } from '@fieldline/script';
import type { Job, Listing } from '@fieldline/toolkit';
import type { Workshop } from './shapes/part-type.ts';

/** Gives the shapes their way to the job's files and to its listing. */
export function openWorkshop(job: Job, listing: Listing): Workshop {
  const parsed = new Map<string, unknown>();
  const listed = new Set<string>();
  return {
    read<Content>(
      what: string,
      { text, place }: Token,
      extension: string,
      parse: (file: ByteSource) => Content,
    ) {
      const names = text.toLowerCase().endsWith(extension) ? [text] : [text + extension, text];
      const path = job.find(what, names, place);
      const key = `${what} ${path}`;
      if (!parsed.has(key)) parsed.set(key, job.read(path, parse));
      return parsed.get(key) as Content;
    },
    list(title, rows) {
      if (listed.has(title)) return;
      listed.add(title);
      listing.section(title);
      listing.table(rows);
    },
    parameters: job.parameters,
    warn: job.warn,
  };
}
