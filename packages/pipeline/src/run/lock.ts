// One runner at a time in an output folder. Locks are numbered, and the highest counts; taking over
// means creating the next number, which only one contender can do.
import { randomUUID } from 'node:crypto';
import {
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseJsonObject } from '@fieldline/formats';
import { errorCode, Interrupted, isAlive, listFolder, writeWhole } from '@fieldline/toolkit';

const HEARTBEAT_MS = 10_000;
/** A holder on another machine counts as dead after this long without a heartbeat. */
const SILENCE_MS = 120_000;
/** A lock file still empty after this long was left by a runner killed while creating it. */
const BIRTH_MS = 1000;

export interface Holder {
  readonly pid: number;
  readonly host: string;
  /** Tells this process from a later one with the same number. */
  readonly started: string;
  /** Marks the processes and Slurm jobs of this run. */
  readonly token: string;
  readonly executor: string;
}

export interface Lock {
  readonly token: string;
  /** The runner that died holding the lock, if one did. */
  readonly reclaimed: Holder | undefined;
  release(): void;
}

/** The start time of a live process where the system tells it; `dead` for a zombie. */
function startOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'dead' : fields[19];
  } catch {
    return '';
  }
}

function lockNumbers(folder: string): number[] {
  return listFolder(folder).flatMap((name) =>
    /^lock\.\d+$/.test(name) ? [Number(name.slice(5))] : [],
  );
}

function inspectLock(folder: string): { number: number; holder?: Holder; busy: boolean } {
  const number = Math.max(0, ...lockNumbers(folder));
  try {
    const path = join(folder, `lock.${number}`);
    const content = parseJsonObject(readFileSync(path, 'utf8'));
    const age = Math.abs(Date.now() - statSync(path).mtimeMs);
    if (!content) return { number, busy: age < BIRTH_MS };
    if (typeof content.pid !== 'number') return { number, busy: false };
    const holder = content as unknown as Holder;
    const isHere = holder.host === hostname();
    // Where the system tells no start time, only the heartbeat shows that the number was not reused.
    const isBeating = (isHere && holder.started !== '') || age < SILENCE_MS;
    const busy =
      isBeating && (!isHere || (isAlive(holder.pid) && startOf(holder.pid) === holder.started));
    return { number, holder, busy };
  } catch {
    return { number, busy: false };
  }
}

/** The runner that holds the lock kept in a folder, if any does. */
export function activeHolder(folder: string): Holder | undefined {
  const { holder, busy } = inspectLock(folder);
  return busy ? holder : undefined;
}

/** Waits for the lock kept in a folder to be free, telling `onWait` once who has it. */
export async function acquireLock(
  folder: string,
  executor: string,
  signal: AbortSignal | undefined,
  onWait: (holder: Holder) => void,
): Promise<Lock> {
  const token = randomUUID();
  const own: Holder = {
    pid: process.pid,
    host: hostname(),
    started: startOf(process.pid),
    token,
    executor,
  };
  for (let told = false; ; await setTimeout(100)) {
    if (signal?.aborted) throw new Interrupted();
    mkdirSync(folder, { recursive: true });
    const { number, holder, busy } = inspectLock(folder);
    if (busy && holder && !told) onWait(holder);
    told ||= busy && holder !== undefined;
    const path = join(folder, `lock.${number + 1}`);
    if (busy || !createOnly(path, JSON.stringify(own))) continue;
    const others = lockNumbers(folder).filter((other) => other !== number + 1);
    // A contender that slept through a whole run has made a number that is already out of date.
    if (others.some((other) => other > number)) continue;
    for (const other of others) rmSync(join(folder, `lock.${other}`), { force: true });
    return { token, reclaimed: holder, release: keepAlive(path) };
  }
}

function createOnly(path: string, content: string): boolean {
  try {
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    rmSync(path, { force: true });
    throw error;
  }
}

/** Starts the heartbeat, and returns the function that frees the lock. */
function keepAlive(path: string): () => void {
  const quietly = (action: () => void): void => {
    try {
      action();
    } catch {
      // The folder was deleted or the disk is full; the lock lapses with this process anyway.
    }
  };
  const timer = setInterval(
    () => quietly(() => utimesSync(path, new Date(), new Date())),
    HEARTBEAT_MS,
  );
  timer.unref();
  return () => {
    clearInterval(timer);
    try {
      writeWhole(path, '{}');
    } catch {
      // An empty lock is free too, after a moment, and needs no space.
      quietly(() => truncateSync(path));
    }
  };
}
