import { join } from 'node:path';
import type { SlurmSettings } from '../file/pipeline.ts';
import type { Executor } from './executor.ts';

/** Executors are loaded on first use, so a run with nothing to do starts no process at all. */
export async function openExecutor(
  name: 'local' | 'slurm',
  token: string,
  stateFolder: string,
  slurm: SlurmSettings,
): Promise<Executor> {
  if (name === 'local') return new (await import('./local.ts')).LocalExecutor(token);
  return new (await import('./slurm.ts')).SlurmExecutor(token, join(stateFolder, 'slurm'), slurm);
}
