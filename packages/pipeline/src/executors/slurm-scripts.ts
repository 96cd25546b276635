// The shell scripts and the arguments of one job array.
import type { SlurmSettings } from '../file/pipeline.ts';
import type { Launch } from './executor.ts';

/** The exit code with which `timeout` reports that it struck. */
export const TIMEOUT_CODES = [124, 137];

/** Inside single quotes the shell reads nothing as syntax. */
export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The script that Slurm runs: it hands over to the script of its array index. */
export function arrayScript(folder: string): string {
  return `#!/bin/sh\nexec /bin/sh ${shellQuote(folder)}/"$SLURM_ARRAY_TASK_ID".sh\n`;
}

/** Runs one launch, and leaves its exit code and duration in `exitFile`, so no accounting is needed. */
export function taskScript(launch: Launch, exitFile: string): string {
  const limit = launch.timeout ? ['timeout', '--kill-after=2', String(launch.timeout)] : [];
  const command = [...limit, ...launch.argv].map(shellQuote).join(' ');
  const draft = shellQuote(`${exitFile}.draft`);
  return [
    `exec </dev/null >>${shellQuote(launch.log)} 2>&1`,
    ...Object.entries(launch.env).map(([name, value]) => `export ${name}=${shellQuote(value)}`),
    'started=$(date +%s)',
    `cd ${shellQuote(launch.cwd)} && ${command}${launch.stdout ? ` >${shellQuote(launch.stdout)}` : ''}`,
    `echo "$? $(($(date +%s) - started))" >${draft} && mv ${draft} ${shellQuote(exitFile)}`,
    '',
  ].join('\n');
}

export function sbatchArguments(
  { resources: { cores = 1, megabytes, time }, timeout }: Launch,
  count: number,
  jobName: string,
  { partition, account }: SlurmSettings,
): string[] {
  const seconds = time ?? (timeout && timeout + 60);
  return [
    '--parsable',
    `--job-name=${jobName}`,
    `--array=0-${count - 1}`,
    '--output=%a.out',
    '--no-requeue',
    '--nodes=1',
    '--ntasks=1',
    `--cpus-per-task=${cores}`,
    ...(megabytes ? [`--mem=${megabytes}M`] : []),
    ...(seconds ? [`--time=${Math.ceil(seconds / 60)}`] : []),
    ...(partition ? [`--partition=${partition}`] : []),
    ...(account ? [`--account=${account}`] : []),
  ];
}
