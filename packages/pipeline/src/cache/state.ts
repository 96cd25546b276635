import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseJsonObject } from '@fieldline/formats';
import { writeWhole } from '@fieldline/toolkit';

/** The runner's own folder inside the output folder. Deleting it only costs a rerun. */
export const STATE_FOLDER = '.fieldline';

type Hashes = Readonly<Record<string, string>>;

/** What a task's folder holds and what that was made from. Paths are relative to the folder. */
export interface Receipt {
  readonly formatVersion: 1;
  readonly key: string;
  /** The command and its surroundings; null while outputs are being put in place. */
  readonly identity: string | null;
  readonly fingerprint: string;
  readonly toolFiles: Hashes;
  /** The value that each used parameter was given; null if the script's default served. */
  readonly params: Readonly<Record<string, string | null>>;
  readonly inputs: Hashes;
  readonly absent: readonly string[];
  readonly outputs: Hashes;
  readonly metrics: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** In place of the hash of an input that changed while the tool was running. */
export const UNSETTLED = 'unsettled';

const MAPS = ['toolFiles', 'params', 'inputs', 'outputs', 'metrics'];
const LISTS = ['absent', 'warnings'];

function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

/**
 * The receipts of all tasks, as a journal in which the last line for a key counts. Adding one costs
 * the same however many there are, and a line torn by a crash is just ignored.
 */
export class Receipts {
  private readonly path: string;
  private readonly byKey = new Map<string, Receipt>();
  private readonly lines: number;

  constructor(outDir: string) {
    this.path = join(outDir, STATE_FOLDER, 'receipts.jsonl');
    const lines = readLines(this.path);
    this.lines = lines.length;
    for (const entry of lines.map(parseJsonObject)) {
      if (entry?.formatVersion !== 1 || !MAPS.every((name) => entry[name] instanceof Object))
        continue;
      if (!LISTS.every((name) => isTextList(entry[name]))) continue;
      this.byKey.set(String(entry.key), entry as unknown as Receipt);
    }
  }

  get(key: string): Receipt | undefined {
    return this.byKey.get(key);
  }

  put(receipt: Receipt): void {
    // The newline comes first, to end whatever a crash left unfinished.
    appendFileSync(this.path, `\n${JSON.stringify(receipt)}`);
    this.byKey.set(receipt.key, receipt);
  }

  /** Rewrites the journal if most of it is out of date. Only the holder of the lock may. */
  compact(): void {
    if (this.lines <= 3 * this.byKey.size + 10) return;
    writeWhole(
      this.path,
      [...this.byKey.values()].map((receipt) => `\n${JSON.stringify(receipt)}`).join(''),
    );
  }
}

function readLines(path: string): string[] {
  try {
    return readFileSync(path, 'utf8').split('\n').filter(Boolean);
  } catch {
    return [];
  }
}
