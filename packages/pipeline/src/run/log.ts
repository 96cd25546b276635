import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { printable } from '@fieldline/script';

const TAIL_BYTES = 4096;

/** The last lines of a tool's log that hold anything, safe to print. */
export function logTail(path: string, count: number): string[] {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.alloc(Math.min(size, TAIL_BYTES));
    readSync(descriptor, bytes, 0, bytes.length, size - bytes.length);
    const lines = bytes.toString('utf8').split(/[\r\n]/);
    return lines
      .map((line) => printable(line).trimEnd())
      .filter(Boolean)
      .slice(-count);
  } catch {
    return [];
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
