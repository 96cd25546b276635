import { dirname } from 'node:path';
import { InputError, locate } from '@fieldline/script';
import { displayPath, readScript, type FlagValues } from '@fieldline/toolkit';
import type { RunConsole } from '../commands/console.ts';
import type { RUN_FLAGS } from '../commands/flags.ts';
import type { Installation } from '../installation.ts';
import type { RunSettings } from '../settings.ts';
import { executeBatch, lineLabel, lineRecord } from './execute.ts';
import { parseBatch } from './parse.ts';
import { batchToYaml } from './to-yaml.ts';
import { validateBatch } from './validate.ts';

/** `fieldline run TASK.BAT` */
export async function batchCommand(
  path: string,
  flags: FlagValues<typeof RUN_FLAGS> & { readonly 'to-yaml': boolean },
  settings: RunSettings,
  installation: Installation,
  display: RunConsole,
): Promise<number> {
  if (settings.outDir !== undefined || settings.only.length > 0) {
    const hint = 'Convert it with --to-yaml to get a pipeline that can.';
    throw new InputError(
      'a .BAT task runs whole and in its own folder, so it takes no --out-dir or --only',
      undefined,
      hint,
    );
  }
  const instructions = parseBatch(readScript(path), [...installation.tools.keys()]);
  if (instructions.length === 0)
    throw new InputError('the task has no command', { file: displayPath(path) });
  const scripts = await validateBatch(path, instructions, settings.set, installation);
  if (flags['to-yaml']) {
    if (scripts.size === 0) {
      throw new InputError('the task starts no program, so it would have no steps', {
        file: displayPath(path),
      });
    }
    const { text, leftOut } = batchToYaml(path, instructions, scripts);
    for (const { place } of leftOut) {
      display.note(
        `warning: ${locate('a pipeline has no IF and no file commands; see the comment in its place', place)}`,
      );
    }
    process.stdout.write(text);
    return 0;
  }
  const steps = flags['dry-run']
    ? instructions
        .filter(({ action }) => action.kind === 'program' || 'paths' in action)
        .map((instruction) => {
          const record = lineRecord(instruction, dirname(path), {
            status: 'skipped',
            reason: 'would run',
          });
          display.finished(lineLabel(instruction), record);
          return record;
        })
    : await executeBatch(
        { path, settings, installation, echo: (text) => display.say(text) },
        instructions,
      );
  const failed = steps.some(({ status }) => status === 'failed');
  const status = settings.signal?.aborted ? 'interrupted' : failed ? 'failed' : 'ok';
  return display.conclude({ status, steps, cases: [], convergence: [], report: null });
}
