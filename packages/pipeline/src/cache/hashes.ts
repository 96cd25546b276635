import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync, statSync, type BigIntStats } from 'node:fs';
import { join } from 'node:path';
import { parseJsonObject } from '@fieldline/formats';
import { listFolder, writeWhole } from '@fieldline/toolkit';
import { STATE_FOLDER } from './state.ts';

export const MISSING = 'missing';
const MAX_DEPTH = 20;
const buffer = Buffer.allocUnsafe(1 << 20);

function stat(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes whenever a file is written, replaced or removed. A program cannot set ctime back. */
export function signatureOf(path: string, stats = stat(path)): string {
  if (!stats) return MISSING;
  if (stats.isDirectory()) return `folder:${entriesOf(path).join('/')}`;
  return `${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}:${stats.ino}`;
}

/** When a file last changed, on its file system's clock, in nanoseconds. */
export function changeTime(path: string): bigint {
  return stat(path)?.ctimeNs ?? 0n;
}

/** The entries of a folder that is an input, without hidden ones and without any run's results. */
function entriesOf(folder: string): string[] {
  return listFolder(folder).filter(
    (name) => !name.startsWith('.') && !stat(join(folder, name, STATE_FOLDER)),
  );
}

/** A file, or a folder with everything under it. */
export function treeOf(path: string, depth = 0): string[] {
  if (depth > MAX_DEPTH || !stat(path)?.isDirectory()) return [path];
  return [path, ...entriesOf(path).flatMap((name) => treeOf(join(path, name), depth + 1))];
}

/** The content hashes of files, remembered for as long as their signatures hold. */
export class FileHashes {
  private readonly path: string;
  private readonly known = new Map<string, readonly [signature: string, hash: string]>();
  private readonly asked = new Set<string>();
  private changed = false;

  constructor(outDir: string) {
    this.path = join(outDir, STATE_FOLDER, 'hashes.json');
    try {
      const saved = parseJsonObject(readFileSync(this.path, 'utf8'));
      const files = saved?.formatVersion === 1 ? Object.entries(saved.files as object) : [];
      for (const [file, entry] of files)
        if (Array.isArray(entry)) this.known.set(file, [entry[0], entry[1]]);
    } catch {
      // Without the table every file is simply read again.
    }
  }

  /** A folder's hash covers only the names in it; `treeOf` lists the rest. */
  of(path: string): string {
    const now = BigInt(Date.now()) * 1_000_000n;
    const stats = stat(path);
    const signature = signatureOf(path, stats);
    if (!stats) return MISSING;
    if (!stats.isFile())
      return createHash('sha256')
        .update(stats.isDirectory() ? signature : '')
        .digest('base64url');
    this.asked.add(path);
    const entry = this.known.get(path);
    if (entry?.[0] === signature) return entry[1];
    const hash = hashContent(path);
    // Within one tick of the file system's clock, a second write would leave the same signature.
    const tick = stats.ctimeNs % 1_000_000_000n === 0n ? 2_000_000_000n : 20_000_000n;
    if (now - stats.ctimeNs > tick && hash !== MISSING) {
      this.known.set(path, [signature, hash]);
      this.changed = true;
    }
    return hash;
  }

  save(): void {
    if (!this.changed) return;
    const files = Object.fromEntries([...this.known].filter(([path]) => this.asked.has(path)));
    try {
      writeWhole(this.path, JSON.stringify({ formatVersion: 1, files }));
      this.changed = false;
    } catch {
      // The table only saves time, so a full disk need not fail a run for it.
    }
  }
}

function hashContent(path: string): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const hash = createHash('sha256');
    for (let count; (count = readSync(descriptor, buffer)) > 0;)
      hash.update(buffer.subarray(0, count));
    return hash.digest('base64url');
  } catch {
    return MISSING;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
