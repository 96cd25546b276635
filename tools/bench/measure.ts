import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const FIELDLINE = [process.execPath, join(ROOT, 'bin/fieldline.js')];

export interface Measurement {
  readonly seconds: number;
  readonly peakBytes: number;
}

/** A benchmark prepares its inputs in `folder`, measures, and prints what it found. */
export type Benchmark = (folder: string, rounds: number) => void;

/** Runs a whole process under GNU time, and throws if it fails. */
export function measure(
  folder: string,
  argv: readonly string[],
  env: object = {},
): Measurement & { stdout: string } {
  const report = join(folder, '.time');
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(
    '/usr/bin/time',
    ['-f', '%M', '-o', report, ...argv],
    {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1e9,
      // A site's extra certificates add a tenth of a second to every start of Node.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${argv.join(' ')} failed:\n${error?.message ?? stderr}`);
  return { seconds, peakBytes: 1024 * Number(readFileSync(report, 'utf8')), stdout };
}

/** Runs a tool with --json, and gives its metrics too. */
export function runTool(
  folder: string,
  ...args: string[]
): Measurement & { metrics: Record<string, number> } {
  const measured = measure(folder, [...FIELDLINE, ...args, '--json', '--quiet']);
  return {
    ...measured,
    metrics: (JSON.parse(measured.stdout) as { metrics: Record<string, number> }).metrics,
  };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs two things in turn, so that both meet the same noise. */
export function alternate<First, Second>(
  rounds: number,
  first: (round: number) => First,
  second: (round: number) => Second,
): [First, Second][] {
  return Array.from({ length: rounds }, (_, round) => [first(round), second(round)]);
}

/** Prints both medians, and the median of second / first against its target. */
export function printRatio(
  names: readonly [string, string],
  pairs: readonly (readonly [Measurement, Measurement])[],
  target: { atLeast: number } | { atMost: number },
): void {
  names.forEach((name, side) => {
    const seconds = median(pairs.map((pair) => pair[side].seconds));
    const megabytes = median(pairs.map((pair) => pair[side].peakBytes)) / 1e6;
    console.log(
      `  ${name.padEnd(34)} ${seconds.toFixed(2).padStart(7)} s ${megabytes.toFixed(0).padStart(6)} MB`,
    );
  });
  const ratios = pairs.map(([first, second]) => second.seconds / first.seconds);
  const ratio = median(ratios);
  const isMet = 'atLeast' in target ? ratio >= target.atLeast : ratio <= target.atMost;
  const wanted = 'atLeast' in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`;
  const spread = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)}`;
  console.log(
    `  ratio ${ratio.toFixed(1)} (${spread}); target ${wanted}: ${isMet ? 'met' : 'MISSED'}`,
  );
}

/** Prints a difference, and stops the benchmark if it is too large for the timing to mean anything. */
export function requireAgreement(what: string, difference: number, limit: number): void {
  console.log(`  ${what}: ${difference.toPrecision(2)} (limit ${limit})`);
  if (!(difference <= limit)) throw new Error(`${what} is over its limit`);
}
