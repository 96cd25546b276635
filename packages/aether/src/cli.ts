import { InputError, printable, quote } from '@fieldline/script';
import { toolCommand } from '@fieldline/toolkit';
import { COIL_COMMANDS } from './magwinder/script.ts';
import { magwinderTool } from './magwinder/tool.ts';
import { COMMAND_GROUPS } from './script.ts';
import { starterTool } from './starter.ts';
import { aetherTool } from './tool.ts';

/** In a terminal it replaces the line of progress. */
function announce(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\u001b[K' : ''}aether: ${printable(text)}\n`);
}

export const aether = toolCommand({
  name: 'aether',
  operand: 'SCRIPT',
  description:
    'Solves for electromagnetic fields from a .AIN script and a .MDF mesh: pulses, resonances, or one ' +
    'frequency. Writes space files PREFIX.001... or PREFIX.AOU, probe files PREFIX.P01..., the listing ' +
    'PREFIX.ALS and the summary PREFIX.aether.json.',
  flags: {
    starter: {
      type: 'text',
      describe: 'Pulse, Res or RF: take a mesh instead, and write a script to fill in',
    },
  },
  examples: [
    'fieldline aether cavity.ain',
    'fieldline aether cavity --search mesh --out-dir field --json',
    'fieldline aether cavity.mdf --starter Res',
  ],
  commands: Object.values(COMMAND_GROUPS).flat(),
  threaded: true,
  tool({ starter }) {
    if (starter === undefined) return aetherTool(announce);
    const mode = (['Pulse', 'Res', 'RF'] as const).find(
      (name) => name.toLowerCase() === starter.toLowerCase(),
    );
    if (mode) return starterTool(mode);
    throw new InputError(`--starter takes Pulse, Res or RF, not ${quote(starter)}`);
  },
});

export const magwinder = toolCommand({
  name: 'magwinder',
  operand: 'SCRIPT',
  description:
    'Cuts the coils of a .CDF script into current elements for aether. Writes PREFIX.WND, the listing ' +
    'PREFIX.CLS and the summary PREFIX.magwinder.json.',
  flags: {},
  examples: [
    'fieldline magwinder coil.cdf',
    'fieldline magwinder coil --set turns=12 --out-dir coil',
  ],
  commands: COIL_COMMANDS,
  tool: () => magwinderTool,
});
