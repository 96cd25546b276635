import { join } from 'node:path';
import { writeJson, type StepRecord } from '@fieldline/formats';
import { counted, printable } from '@fieldline/script';
import { displayPath, formatDuration, StatusLine } from '@fieldline/toolkit';
import { RESULTS_NAME } from '../results/record.ts';
import type { RunResult } from '../run/runner.ts';
import type { Observer } from '../settings.ts';

export interface ConsoleFlags {
  readonly json: boolean;
  readonly quiet: boolean;
  readonly bell?: boolean;
}

/** Shows a run: what became of each step on standard output, progress on standard error. */
export class RunConsole implements Observer {
  private readonly flags: ConsoleFlags;
  private readonly status = new StatusLine();
  private lastProgress = '';
  private lastShown = 0;

  constructor(flags: ConsoleFlags) {
    this.flags = flags;
  }

  note(message: string): void {
    if (!this.flags.quiet || message.startsWith('warning')) this.status.print(printable(message));
  }

  started(key: string, reason: string): void {
    if (!this.flags.quiet) this.status.print(printable(`running  ${key}: ${reason}`));
  }

  finished(key: string, record: StepRecord, seconds?: number): void {
    const { status, reason, error, warnings } = record;
    const took = seconds === undefined ? '' : ` (${formatDuration(seconds)})`;
    const line = printable(
      `${status.padEnd(7)}  ${key}${took}${status === 'cached' ? '' : `: ${reason}`}`,
    );
    if (status === 'failed') {
      const said = (error?.split('\n') ?? []).map(printable);
      const log =
        seconds === undefined || record.outputs.length > 0
          ? []
          : [`The log is ${displayPath(`${record.dir}.log`)}`];
      this.status.print([line, ...[...said, ...log].map((text) => `  ${text}`)].join('\n'));
    } else {
      this.say(line);
    }
    for (const warning of warnings) this.status.print(printable(`warning: ${key}: ${warning}`));
  }

  progress(done: number, total: number, running: readonly (readonly [string, string])[]): void {
    const parts = running.map(([key, line]) =>
      line ? `${key}: ${line.replace(/^\w+: /, '')}` : key,
    );
    const text = `[${done}/${total}] ${parts.join(' | ')}`;
    const now = performance.now();
    if (
      this.flags.quiet ||
      text === this.lastProgress ||
      now - this.lastShown < this.status.interval
    )
      return;
    [this.lastProgress, this.lastShown] = [text, now];
    this.status.show(text);
  }

  /** Prints the end of a run, and gives its exit code. `compact` puts the JSON on one line. */
  conclude(
    result: Omit<RunResult, 'formatVersion' | 'version' | 'name' | 'title' | 'swept'>,
    compact = false,
  ): number {
    const { status, steps, convergence, report, cases } = result;
    for (const { group, statement } of convergence)
      this.say(printable(group ? `${group}: ${statement}` : statement));
    const tally = (['ran', 'cached', 'failed', 'skipped'] as const)
      .map((kind) => [steps.filter((step) => step.status === kind).length, kind] as const)
      .flatMap(([count, kind]) => (count > 0 ? [`${count} ${kind}`] : []));
    const checks = steps.flatMap(({ expectations }) => expectations);
    const held = `; ${checks.filter(({ passed }) => passed).length} of ${counted(checks.length, 'expectation')} met`;
    this.say(
      `${counted(steps.length, 'step')}: ${tally.join(', ')}${checks.length > 0 ? held : ''}`,
    );
    if (report && cases.length > 1)
      this.say(`Results: ${displayPath(join(report, '..', RESULTS_NAME))}`);
    if (report) this.say(`Report: ${displayPath(report)}`);
    this.printJson({ status, steps, convergence, report }, compact);
    if (this.flags.bell) process.stderr.write('\u0007');
    return status === 'ok' ? 0 : status === 'failed' ? 1 : 130;
  }

  printJson(content: object, compact = false): void {
    this.status.clear();
    if (!this.flags.json) return;
    const json = { formatVersion: 1, ...content };
    process.stdout.write(compact ? `${JSON.stringify(json)}\n` : writeJson(json));
  }

  /** A line of the result: on standard output, unless that is kept for JSON. */
  say(line: string): void {
    if (this.flags.quiet) return;
    this.status.clear();
    (this.flags.json ? process.stderr : process.stdout).write(`${line}\n`);
  }
}
