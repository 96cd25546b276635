import { InputError, quote, suggest } from '@fieldline/script';
import { alignedList, errorCode, reportError, VERSION } from '@fieldline/toolkit';
import { COMMANDS } from './commands.ts';

function help(): string {
  const commands = Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary] as const);
  return [
    'Usage: fieldline COMMAND [options]\n',
    `Commands:\n${alignedList(commands)}`,
    'fieldline COMMAND --help describes one, and fieldline --version gives the release.',
    'Exit codes: 0 done, 1 the computation failed, 2 bad input, 130 interrupted.\n',
  ].join('\n');
}

/** The first signal asks the command to stop and tidy up; a second ends it at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => (controller.signal.aborted ? process.exit(130) : controller.abort()));
  }
  return controller.signal;
}

async function main([name, ...rest]: readonly string[]): Promise<number> {
  if (name === 'help' && rest.length > 0) return main([rest[0], '--help']);
  if (name === undefined || ['--help', '-h', 'help', '--version', '-v'].includes(name)) {
    process.stdout.write(name?.includes('v') ? `${VERSION}\n` : help());
    return name === undefined ? 2 : 0;
  }
  try {
    if (!Object.hasOwn(COMMANDS, name)) {
      throw new InputError(
        `unknown command ${quote(name)}.${suggest(name, Object.keys(COMMANDS))}`,
      );
    }
    const signal = interruption();
    return await (
      await COMMANDS[name].load()
    )(rest, signal);
  } catch (error) {
    return reportError('fieldline', error);
  }
}

for (const stream of [process.stdout, process.stderr]) {
  // A reader that has gone, as with `| head`, is no reason to lose the run.
  stream.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') process.exitCode = 1;
  });
}
const code = await main(process.argv.slice(2));
process.exitCode ||= code;
