import { toolCommand } from '@fieldline/toolkit';
import { heatwaveTool } from './tool.ts';

export const heatwave = toolCommand({
  name: 'heatwave',
  operand: 'SCRIPT',
  description:
    'Solves static or dynamic heat conduction from a .WIN script and a .MDF mesh. Writes data ' +
    'files PREFIX.001..., probe files PREFIX.P01..., the listing PREFIX.WLS and the summary ' +
    'PREFIX.heatwave.json.',
  flags: {},
  examples: [
    'fieldline heatwave probe.win',
    'fieldline heatwave probe --search mesh --out-dir heat --json',
  ],
  threaded: true,
  tool: () => heatwaveTool,
});
