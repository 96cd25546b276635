import { closeSync, fstatSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readText, type ByteSource, type Chunks } from '@fieldline/formats';
import { InputError, type Source } from '@fieldline/script';
import { errorCode, systemCause, WriteError } from './errors.ts';
import { displayPath } from './lookup.ts';
import { moveInto } from './replace.ts';

export const MAX_SCRIPT_BYTES = 20_000_000;

/** Opens a file for as long as `use` takes. */
export function withFile<Result>(path: string, use: (file: ByteSource) => Result): Result {
  const name = displayPath(path);
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    throw new InputError(`cannot read the file: ${systemCause(error)}`, { file: name });
  }
  const read = (position: number, target: Uint8Array): void => {
    for (let done = 0; done < target.length;) {
      const count = readSync(descriptor, target, done, target.length - done, position + done);
      if (count === 0) throw new InputError('the file shrank while it was read', { file: name });
      done += count;
    }
  };
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new InputError('this is not a file', { file: name });
    return use({ name, size: stats.size, read });
  } finally {
    closeSync(descriptor);
  }
}

export function readScript(path: string): Source {
  return withFile(path, (file) => readText(file, MAX_SCRIPT_BYTES));
}

/** The hidden name under which this process builds `path`. */
export function draftPath(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.draft`);
}

/** Whether `name` is a draft whose process has gone. */
export function isAbandonedDraft(name: string): boolean {
  const pid = /^\..+\.(\d+)\.draft$/.exec(name)?.[1];
  return pid !== undefined && !isAlive(Number(pid));
}

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Writes the draft of `path` and returns where it is. A draft that fails is removed. */
export function writeDraft(path: string, chunks: Chunks): string {
  const draft = draftPath(path);
  try {
    const descriptor = openSync(draft, 'w');
    try {
      for (const chunk of typeof chunks === 'string' ? [chunks] : chunks) {
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
        for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
      }
    } finally {
      closeSync(descriptor);
    }
    return draft;
  } catch (error) {
    rmSync(draft, { force: true });
    if (!errorCode(error)) throw error;
    throw new WriteError(displayPath(path), systemCause(error));
  }
}

/** The file appears whole, or not at all. */
export function writeWhole(path: string, chunks: Chunks): void {
  const draft = writeDraft(path, chunks);
  try {
    moveInto(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
