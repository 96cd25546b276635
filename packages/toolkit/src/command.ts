import { join } from 'node:path';
import { writeJson } from '@fieldline/formats';
import { brief, InputError, printable, usageOf, type Command } from '@fieldline/script';
import type { Preview, ScriptLanguage } from './editing.ts';
import { describeError, exitCodeOf } from './errors.ts';
import {
  parseFlags,
  parseSettings,
  readFlags,
  type Flags,
  type FlagValues,
  type Usage,
} from './flags.ts';
import type { Job } from './job.ts';
import { displayPath } from './lookup.ts';
import type { ToolOptions } from './options.ts';
import { formatDuration, showProgress, StatusLine } from './progress.ts';
import { execute, type Outcome, type Tool } from './tool.ts';

/** A subcommand of `fieldline`: it takes the words after its name and gives the exit code. */
export interface Subcommand {
  (argv: readonly string[], signal: AbortSignal): Promise<number>;
}

export const TOOL_FLAGS = {
  'out-dir': { type: 'text', describe: 'DIR: where the outputs go (default: beside the input)' },
  search: { type: 'list', describe: 'DIR: look here first for the files named; repeatable' },
  set: { type: 'list', describe: 'NAME=VALUE: give ${NAME} a value; repeatable' },
  threads: { type: 'count', describe: 'N: how many threads to use (default: all cores)' },
  check: { type: 'switch', describe: 'Validate the script and compute nothing' },
  json: { type: 'switch', describe: 'Print the summary, alone, on standard output' },
  quiet: { type: 'switch', describe: 'Print only warnings and errors' },
} as const satisfies Flags;

export interface ToolCommand<Table extends Flags> extends Usage<Table> {
  /** As in `ToolSubcommand`. */
  readonly takesResult?: boolean;
  readonly threaded?: boolean;
  /** The commands of its scripts, and their geometry, for an editor. */
  readonly commands?: readonly Pick<Command<unknown>, 'name' | 'args' | 'summary'>[];
  preview?(job: Job): Preview;
  /** The tool, set up by the command's own flags. */
  tool(flags: FlagValues<Table>): Tool;
  /** Replaces the list of metrics and files that a successful run prints. */
  present?(outcome: Outcome): string;
  /** Further keys for what `--json` prints. */
  extend?(outcome: Outcome): object;
}

/** A subcommand that a pipeline can use as a step. */
export interface ToolSubcommand extends Subcommand {
  /** Whether the operand may be a file that an earlier step makes. */
  readonly takesResult: boolean;
  /** Whether the tool makes use of --threads. */
  readonly threaded: boolean;
  readonly language: ScriptLanguage;
  /** What the same command line with --check would find, if it were run in `cwd`. */
  check(argv: readonly string[], cwd?: string): Promise<Outcome>;
}

function optionsOf(flags: FlagValues<typeof TOOL_FLAGS>): ToolOptions {
  const { search, threads, check } = flags;
  return { outDir: flags['out-dir'], search, set: parseSettings(flags.set), threads, check };
}

/** The command line of the tool contract, plus the command's own flags. */
export function toolCommand<const Table extends Flags>(
  command: ToolCommand<Table>,
): ToolSubcommand {
  const usage = { ...command, flags: { ...command.flags, ...TOOL_FLAGS } };
  const check = async (argv: readonly string[], cwd?: string): Promise<Outcome> => {
    const { operand, flags } = readFlags(usage, argv);
    const options = { ...optionsOf(flags as FlagValues<typeof TOOL_FLAGS>), check: true, cwd };
    return execute(command.tool(flags as FlagValues<Table>), operand, { ...options, isStep: true });
  };
  const run: Subcommand = async (argv, signal) => {
    const parsed = await parseFlags(usage, argv);
    if (!parsed) return 0;
    const flags = parsed.flags as FlagValues<typeof TOOL_FLAGS>;
    const status = new StatusLine();
    const outcome = await execute(command.tool(parsed.flags as FlagValues<Table>), parsed.operand, {
      ...optionsOf(flags),
      isStep: process.env.FIELDLINE_STEP !== undefined,
      signal,
      onProgress: flags.quiet ? undefined : showProgress(command.name, status),
      onWarning: (message) => status.print(`warning: ${message}`),
    });
    status.clear();
    if (flags.json) {
      process.stdout.write(writeJson({ ...outcome.summary, ...command.extend?.(outcome) }));
    }
    if (outcome.error) return reportError(command.name, outcome.error);
    if (flags.json || flags.quiet) return 0;
    const present = command.present ?? presentOutcome;
    process.stdout.write(
      flags.check ? `${printable(parsed.operand)} is valid\n` : present(outcome),
    );
    return 0;
  };
  const { takesResult = false, threaded = false } = command;
  return Object.assign(run, { check, takesResult, threaded, language: languageOf(command) });
}

function languageOf<Table extends Flags>(command: ToolCommand<Table>): ScriptLanguage {
  const { commands = [], preview: previewOf } = command;
  return {
    words: commands.map(({ name, args, summary }) => ({
      name,
      usage: usageOf(name, args),
      summary,
    })),
    async inspect({ path, text, set, admit }) {
      const tool = command.tool(readFlags(command, [path]).flags);
      let preview: Preview | undefined;
      const run = async (job: Job): Promise<void> =>
        previewOf ? void (preview = previewOf(job)) : tool.run(job);
      const { summary, error } = await execute({ ...tool, run }, path, {
        check: true,
        isStep: true,
        set,
        admit,
        draft: text,
      });
      return { error, warnings: summary.warnings, preview };
    },
  };
}

/** Prints an error and gives its exit code. */
export function reportError(command: string, error: unknown): number {
  const located = error instanceof InputError && error.place !== undefined;
  process.stderr.write(`${located ? '' : `${command}: `}${describeError(error)}\n`);
  return exitCodeOf(error);
}

/** A column of names and values. */
export function alignedList(entries: readonly (readonly [string, string])[]): string {
  const width = Math.max(0, ...entries.map(([name]) => name.length));
  return entries
    .map(([name, value]) => `  ${printable(`${name.padEnd(width)}  ${value}`)}\n`)
    .join('');
}

export function presentOutcome({ summary, folder }: Outcome): string {
  const metrics = Object.entries(summary.metrics).map(([name, n]) => [name, brief(n, 7)] as const);
  const files = summary.writes.map((name) => displayPath(join(folder, name)));
  const shown = files.length > 8 ? [...files.slice(0, 6), '...', ...files.slice(-1)] : files;
  const took = formatDuration(performance.now() / 1000);
  if (files.length === 0) return alignedList(metrics);
  return `${alignedList(metrics)}${summary.tool} wrote ${printable(shown.join(', '))} in ${took}\n`;
}
