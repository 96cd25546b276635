import { setImmediate } from 'node:timers/promises';
import { printable } from '@fieldline/script';
import { Interrupted } from './errors.ts';

/**
 * Reports the stage that a computation is in and how much of it is done, from 0 to 1. Awaiting it
 * lets an interrupt in, which it then throws.
 */
export type Progress = (stage: string, fraction?: number) => Promise<void>;

export type ProgressListener = (stage: string, fraction?: number) => void;

export function interruptibleProgress(listener?: ProgressListener, signal?: AbortSignal): Progress {
  return async (stage, fraction) => {
    listener?.(stage, fraction);
    await setImmediate();
    if (signal?.aborted) throw new Interrupted();
  };
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Standard error, with one line that is redrawn in a terminal and printed now and then in a log. */
export class StatusLine {
  private readonly live = process.stderr.isTTY === true && process.env.TERM !== 'dumb';
  private showing = false;

  /** How long to leave between two calls of `show`, in milliseconds. */
  readonly interval = this.live ? 100 : 1000;

  show(text: string): void {
    if (!this.live) return this.print(printable(text));
    const width = (process.stderr.columns || 80) - 1;
    process.stderr.write(`\r${printable(text).slice(0, width)}\u001b[K`);
    this.showing = true;
  }

  /** A line that stays. */
  print(text: string): void {
    this.clear();
    process.stderr.write(`${text}\n`);
  }

  clear(): void {
    if (this.showing) process.stderr.write('\r\u001b[K');
    this.showing = false;
  }
}

/** Shows progress with the time remaining, judged from the recent pace of the present stage. */
export function showProgress(tool: string, line: StatusLine): ProgressListener {
  const started = performance.now();
  let shown = started - line.interval / 2;
  let current = '';
  let history: { time: number; fraction: number }[] = [];
  return (stage, fraction) => {
    const time = performance.now();
    if (stage !== current) [current, history] = [stage, [{ time, fraction: fraction ?? 0 }]];
    // A long run is reported less and less often, so that its log stays short.
    const pause = line.interval * Math.min(30, 1 + (time - started) / 20_000);
    if (time - shown < pause) return;
    shown = time;
    if (fraction === undefined) return line.show(`${tool}: ${stage}`);
    const earlier = history[history.length >> 1];
    history.push({ time, fraction });
    const pace = (fraction - earlier.fraction) / (time - earlier.time);
    const left = pace > 0 ? `, about ${formatDuration((1 - fraction) / pace / 1000)} left` : '';
    line.show(`${tool}: ${stage} ${Math.floor(100 * fraction)}%${left}`);
  };
}
