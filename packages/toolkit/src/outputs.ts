import { accessSync, constants, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseSummary, type Chunks } from '@fieldline/formats';
import { InputError } from '@fieldline/script';
import { systemCause, WriteError } from './errors.ts';
import { isAbandonedDraft, writeDraft } from './files.ts';
import { displayPath, kindOf, listFolder } from './lookup.ts';
import { moveInto, requireReplaceable } from './replace.ts';

/** The files of one run. They are drafts until `commit` puts them all in place. */
export class Outputs {
  readonly folder: string;
  private readonly drafts = new Map<string, string>();
  private readonly kept = new Set<string>();

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Refuses a folder that cannot be written to, before any work is spent. */
  verify(): void {
    let existing = this.folder;
    while (!kindOf(existing) && dirname(existing) !== existing) existing = dirname(existing);
    let cause = kindOf(existing) === 'folder' ? '' : `${displayPath(existing)} is not a folder`;
    try {
      accessSync(existing, constants.W_OK);
    } catch (error) {
      cause ||= systemCause(error);
    }
    if (!cause) return;
    const place = { file: displayPath(this.folder) };
    throw new InputError(`cannot write here: ${cause}`, place, 'Choose a folder with --out-dir.');
  }

  names(): string[] {
    return [...new Set([...this.kept, ...this.drafts.keys()])];
  }

  /** Counts a file that an earlier run left here, if there is one, among the outputs of a run that resumes it. */
  keep(name: string): void {
    if (kindOf(join(this.folder, name)) === 'file') this.kept.add(name);
  }

  write(name: string, chunks: Chunks): void {
    const path = join(this.folder, name);
    if (kindOf(path) === 'folder') throw new WriteError(displayPath(path), 'it is a folder');
    mkdirSync(this.folder, { recursive: true });
    this.drafts.set(name, writeDraft(path, chunks));
  }

  /**
   * Puts the drafts in place, the summary last. What the previous summary lists and this run did
   * not write goes, or an old fourth dump would pass for the latest of a run that made three.
   * One of this run's `inputs` stays.
   */
  commit(summaryName: string, prefix: string, inputs: ReadonlySet<string>): void {
    const summaryPath = join(this.folder, summaryName);
    const outdated = previousWrites(summaryPath).filter(
      (name) =>
        name === basename(name) &&
        name.startsWith(prefix) &&
        !this.drafts.has(name) &&
        !this.kept.has(name) &&
        !inputs.has(join(this.folder, name)),
    );
    const abandoned = listFolder(this.folder).filter(
      (name) => name.startsWith(`.${prefix}`) && isAbandonedDraft(name),
    );
    requireReplaceable([...outdated, ...this.drafts.keys()].map((name) => join(this.folder, name)));
    // No summary is better than one that describes other files, should we be killed half-way.
    for (const name of [summaryName, ...outdated, ...abandoned]) {
      rmSync(join(this.folder, name), { force: true });
    }
    for (const [name, draft] of this.drafts) moveInto(draft, join(this.folder, name));
    this.drafts.clear();
  }

  discard(): void {
    for (const draft of this.drafts.values()) rmSync(draft, { force: true });
    this.drafts.clear();
  }
}

function previousWrites(summaryPath: string): readonly string[] {
  try {
    return parseSummary(readFileSync(summaryPath, 'utf8'))?.writes ?? [];
  } catch {
    return [];
  }
}
