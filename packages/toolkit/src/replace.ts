// Putting files in place. On Windows a file that another program has open cannot be replaced.
import { closeSync, openSync, renameSync, rmSync } from 'node:fs';
import { errorCode, systemCause, WriteError } from './errors.ts';
import { displayPath } from './lookup.ts';

/** A virus scanner or an indexer lets go of a new file within a moment. */
const WAITS_MS = [10, 30, 100, 300, 600];

function isHeldOpen(error: unknown): boolean {
  const held = process.platform === 'win32' ? ['EBUSY', 'EPERM', 'EACCES'] : ['EBUSY'];
  return held.includes(errorCode(error) ?? '');
}

/** Does `action` to `path`, waiting a little if another program has it open. */
function patiently(path: string, action: () => void): void {
  for (let tries = 0; ; tries++) {
    try {
      return action();
    } catch (error) {
      if (!isHeldOpen(error)) throw new WriteError(displayPath(path), systemCause(error));
      if (tries === WAITS_MS.length)
        throw new WriteError(displayPath(path), 'another program has it open, or it is read-only');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAITS_MS[tries]);
    }
  }
}

/** Renames a file or a folder. A file takes the place of any that is at `to`. */
export function moveInto(from: string, to: string): void {
  patiently(to, () => renameSync(from, to));
}

/** Removes a file, or a folder with all that is in it, if it is there. */
export function removeTree(path: string): void {
  patiently(path, () => rmSync(path, { recursive: true, force: true }));
}

/** Refuses, before any of them is replaced, files of which a spreadsheet or a viewer holds one. */
export function requireReplaceable(paths: readonly string[]): void {
  for (const path of paths) {
    patiently(path, () => {
      try {
        closeSync(openSync(path, 'r+'));
      } catch (error) {
        if (errorCode(error) === 'EBUSY') throw error;
      }
    });
  }
}
