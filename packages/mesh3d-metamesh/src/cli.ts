import { toolCommand } from '@fieldline/toolkit';
import { metameshTool } from './tool.ts';

export const metamesh = toolCommand({
  name: 'metamesh',
  operand: 'SCRIPT',
  description:
    'Builds a fitted hexahedral mesh from a .MIN script. Writes PREFIX.MDF, the listing ' +
    'PREFIX.MLS and the summary PREFIX.metamesh.json.',
  flags: {},
  examples: [
    'fieldline metamesh probe.min',
    'fieldline metamesh probe --set cell=0.1 --out-dir fine',
  ],
  tool: () => metameshTool,
});
