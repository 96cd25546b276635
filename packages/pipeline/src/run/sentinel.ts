import { dirname } from 'node:path';
import { foldName, kindOf, matchIgnoringCase } from '@fieldline/toolkit';
import { watch, type FSWatcher } from 'chokidar';
import { signatureOf } from '../cache/hashes.ts';

/** Editors save in several moves; this lets them finish. */
const QUIET_MS = 80;
/** Some file systems send no events, and a folder that is replaced takes its watch with it. */
const RECHECK_MS = 1000;

/**
 * Notices when any file that a round consulted differs from how it was then. Events only say when
 * to look, so a missed, doubled or reordered one changes nothing.
 */
export class Sentinel {
  private seen = new Map<string, string>();
  private readonly folders = new Set<string>();
  private readonly names = new Set<string>();
  private readonly watcher: FSWatcher;
  private readonly recheck: NodeJS.Timeout;
  private readonly isOwn: (path: string) => boolean;
  private readonly onChange: (path: string) => void;
  private quiet: NodeJS.Timeout | undefined;

  /** `isOwn` tells the runner's own outputs, which are never watched. */
  constructor(isOwn: (path: string) => boolean, onChange: (path: string) => void) {
    this.isOwn = isOwn;
    this.onChange = onChange;
    // Folders are watched, not files, because a save by rename puts a new file in the old one's place.
    const ignored = (path: string): boolean =>
      !this.folders.has(path) && !this.names.has(foldName(path));
    this.watcher = watch([], { depth: 0, ignoreInitial: true, ignored });
    // After an error, such as too many watches, the regular look still finds every change.
    this.watcher.on('all', () => this.lookSoon()).on('error', () => {});
    this.recheck = setInterval(() => this.lookSoon(), RECHECK_MS);
  }

  get size(): number {
    return this.seen.size;
  }

  /** Starts a round: what is consulted from now on is compared with how it is then. */
  reset(): void {
    this.seen = new Map();
  }

  /** `unsettled` says that the file has already changed since it was read. */
  readonly consulted = (path: string, unsettled = false): void => {
    if (this.isOwn(path)) return;
    if (unsettled || !this.seen.has(path)) this.seen.set(path, unsettled ? '' : stateOf(path));
    if (unsettled) this.lookSoon();
    this.names.add(foldName(path));
    let folder = dirname(path);
    while (kindOf(folder) !== 'folder' && dirname(folder) !== folder) folder = dirname(folder);
    if (this.folders.has(folder)) return;
    this.folders.add(folder);
    this.watcher.add(folder);
  };

  async close(): Promise<void> {
    clearInterval(this.recheck);
    clearTimeout(this.quiet);
    await this.watcher.close();
  }

  private lookSoon(): void {
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => {
      const [changed] = [...this.seen].find(([path, state]) => stateOf(path) !== state) ?? [];
      if (changed !== undefined) this.onChange(changed);
    }, QUIET_MS);
  }
}

/** A file that is absent counts as present once it appears in any letter case. */
function stateOf(path: string): string {
  if (kindOf(path)) return signatureOf(path);
  return (
    matchIgnoringCase(path)
      .map((match) => signatureOf(match))
      .join() || 'absent'
  );
}
