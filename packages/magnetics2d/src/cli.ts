import { toolCommand } from '@fieldline/toolkit';
import { NELSON } from './nelson.ts';
import { PERMAG } from './permag.ts';
import { NELSON_LANGUAGE } from './script/nelson-commands.ts';
import { PERMAG_LANGUAGE } from './script/permag-commands.ts';
import { starterTool } from './starter.ts';

const FLAGS = {
  starter: { type: 'switch', describe: 'Take a mesh instead, and write a script to fill in' },
} as const;

export const permag = toolCommand({
  name: 'permag',
  operand: 'SCRIPT',
  description:
    'Solves the static field of coils, iron and permanent magnets from a .PIN script and a mesh ' +
    'in two dimensions. Writes PREFIX.POU (PREFIX.POU.VTU unless the mesh is a .MOU), the ' +
    'listing PREFIX.PLS and the summary PREFIX.permag.json.',
  flags: FLAGS,
  examples: ['fieldline permag motor.pin', 'fieldline permag motor --search mesh --set angle=15'],
  commands: [...PERMAG_LANGUAGE.settings, ...PERMAG_LANGUAGE.regions],
  tool: ({ starter }) => (starter ? starterTool(PERMAG, PERMAG_LANGUAGE) : PERMAG),
});

export const nelson = toolCommand({
  name: 'nelson',
  operand: 'SCRIPT',
  description:
    'Solves an alternating magnetic field with its eddy currents from a .NIN script and a mesh ' +
    'in two dimensions. Writes PREFIX.NOU (PREFIX.NOU.VTU unless the mesh is a .MOU), the ' +
    'listing PREFIX.NLS and the summary PREFIX.nelson.json.',
  flags: FLAGS,
  examples: ['fieldline nelson billet.nin', 'fieldline nelson billet --search mesh --json'],
  commands: [...NELSON_LANGUAGE.settings, ...NELSON_LANGUAGE.regions],
  tool: ({ starter }) => (starter ? starterTool(NELSON, NELSON_LANGUAGE) : NELSON),
});
