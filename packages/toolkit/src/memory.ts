import { freemem, totalmem } from 'node:os';
import { brief, InputError, type Place } from '@fieldline/script';

/** What this process could still allocate. FIELDLINE_MEMORY, in megabytes, overrides it. */
function availableBytes(): number {
  const stated = Number(process.env.FIELDLINE_MEMORY);
  if (stated > 0) return stated * 1e6;
  // Only Linux counts the file cache, which it gives up on demand, as free.
  const machine = process.platform === 'linux' ? freemem() : totalmem();
  return Math.min(machine, process.constrainedMemory() || Infinity);
}

export function formatBytes(bytes: number): string {
  return bytes >= 1e9 ? `${brief(bytes / 1e9, 3)} GB` : `${brief(bytes / 1e6, 3)} MB`;
}

/** Refuses a job of `bytes` that cannot fit. `what` names its size, as in "12,000 nodes". */
export function requireMemory(bytes: number, what: string, place?: Place): void {
  const available = availableBytes();
  if (bytes <= available) return;
  throw new InputError(
    `${what} need about ${formatBytes(bytes)} of memory, and ${formatBytes(available)} is available`,
    place,
    'Use larger cells where the field is smooth, or model only a symmetric part.',
  );
}
