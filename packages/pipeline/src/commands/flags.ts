import { InputError, quote, suggest } from '@fieldline/script';
import { parseSettings, type Flags, type FlagValues } from '@fieldline/toolkit';
import { settingsFrom, type Observer, type RunSettings } from '../settings.ts';

const EXECUTORS = ['local', 'slurm'] as const;

/** The flags that decide which tasks there are, and where their results lie. */
export const PLAN_FLAGS = {
  'out-dir': { type: 'text', describe: 'DIR: where the results go (default: out/NAME)' },
  set: { type: 'list', describe: 'NAME=VALUE: override a parameter, swept or not; repeatable' },
} as const satisfies Flags;

export const RUN_FLAGS = {
  ...PLAN_FLAGS,
  jobs: { type: 'count', describe: 'N: how many steps may run at once (default: the cores)' },
  only: { type: 'list', describe: 'STEP: run just this step and those it needs; repeatable' },
  force: { type: 'switch', describe: 'Run steps that are up to date too; with --only, just those' },
  'keep-going': { type: 'switch', describe: 'After a failure, still run what does not need it' },
  'dry-run': { type: 'switch', describe: 'Say what would run and why, and change nothing' },
  executor: { type: 'text', describe: 'local or slurm: where the steps run (default: local)' },
  bell: { type: 'switch', describe: 'Ring the terminal bell at the end' },
  json: { type: 'switch', describe: 'Print the outcome as JSON, alone, on standard output' },
  quiet: { type: 'switch', describe: 'Print only warnings and errors' },
} as const satisfies Flags;

export function settingsOf(
  flags: FlagValues<typeof PLAN_FLAGS> & Partial<FlagValues<typeof RUN_FLAGS>>,
  signal: AbortSignal,
  observer?: Observer,
): RunSettings {
  const { jobs, only, force, executor: name = 'local' } = flags;
  const executor = EXECUTORS.find((known) => known === name.toLowerCase());
  if (!executor)
    throw new InputError(`unknown executor ${quote(name)}.${suggest(name, EXECUTORS)}`);
  const set = parseSettings(flags.set);
  const keepGoing = flags['keep-going'];
  return settingsFrom(
    { outDir: flags['out-dir'], set, jobs, only, force, keepGoing, executor, signal },
    observer,
  );
}
