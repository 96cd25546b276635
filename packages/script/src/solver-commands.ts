// The commands that the scripts of several solvers have. Each suits any state with its field.
import { choice, positive, word } from './arguments.ts';
import { commandsOn, type Command } from './commands.ts';
import type { Token } from './tokens.ts';
import { lengthUnit } from './units.ts';

/** `kinds` starts the summary, as in "The .MDF file". */
export function meshCommand(kinds: string): Command<{ mesh?: Token }> {
  return commandsOn<{ mesh?: Token }>()({
    name: 'Mesh',
    args: [word('name')],
    summary: `${kinds}, with or without its extension. Default: the script's prefix.`,
    apply: (script, [name]) => (script.mesh = name),
  });
}

export const UNIT_COMMAND = commandsOn<{ unitsPerMetre: number }>()({
  name: 'DUnit',
  args: [lengthUnit],
  summary:
    'The [unit](scripts.md#units) of the mesh: a name such as `mm`, or the number in a metre. ' +
    'Default: `meter`.',
  apply: (script, [perMetre]) => (script.unitsPerMetre = perMetre),
});

export const INTERP_COMMAND = commandsOn<{ interpolation: 'linear' | 'spline' }>()({
  name: 'Interp',
  args: [choice(['Spline', 'Linear'])],
  summary: 'How the rows of a [table](formats/table.md) are joined. Default: `Spline`.',
  apply: (script, [kind]) => (script.interpolation = kind === 'Linear' ? 'linear' : 'spline'),
});

/** `files` is what the solver calls its results. */
export function formatCommand(files: string): Command<{ encoding: 'binary' | 'text' }> {
  return commandsOn<{ encoding: 'binary' | 'text' }>()({
    name: 'Format',
    args: [choice(['Binary', 'Text'])],
    summary: `The form of the ${files}. Default: \`Binary\`.`,
    apply: (script, [form]) => (script.encoding = form === 'Text' ? 'text' : 'binary'),
  });
}

/** `partOf` gives the part of the state that holds the time. */
export function endTimeCommand<State>(
  partOf: (state: State) => { endTime: number },
): Command<State> {
  return commandsOn<State>()({
    name: 'TMax',
    args: [positive('seconds')],
    summary: 'The end of the run, which starts at 0. Required.',
    apply: (script, [seconds]) => (partOf(script).endTime = seconds),
  });
}
