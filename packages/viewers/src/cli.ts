import { toolCommand } from '@fieldline/toolkit';
import { analyzeTool } from './analyze.ts';
import { plotTool } from './plot/tool.ts';
import { reportTool } from './report/tool.ts';

let description = '';

export const analyze = toolCommand({
  name: 'analyze',
  operand: 'RESULT',
  description:
    'Gives the value of every quantity at a point of a solution, in SI units. With --out-dir the ' +
    'values are also written, as the metrics of PREFIX.analyze.json.',
  flags: { point: { type: 'text', describe: 'X,Y,Z: the position, in mesh units' } },
  examples: [
    'fieldline analyze probe.004 --point 1,1,15',
    'fieldline analyze probe.004 --point 1,1,15 --json',
  ],
  takesResult: true,
  tool: ({ point }) => analyzeTool(point, (text) => (description = text)),
  present: () => description,
  extend: ({ summary }) => ({ values: summary.metrics }),
});

export const plot = toolCommand({
  name: 'plot',
  operand: 'VIEW-OR-RESULT',
  description:
    'Draws a PNG picture: a slice through a solution or a mesh, or probe traces. Takes a YAML ' +
    'view file and writes PREFIX.png, or takes a result and writes RESULT.png.',
  flags: {
    slice: { type: 'text', describe: 'AXIS=VALUE: the plane, with a result (default: z, midway)' },
    quantity: { type: 'text', describe: 'NAME: what to draw, with a result' },
  },
  examples: [
    'fieldline plot slice.yaml --search heat',
    'fieldline plot probe.004 --slice y=5',
    'fieldline plot probe.p01',
  ],
  takesResult: true,
  tool: plotTool,
});

export const report = toolCommand({
  name: 'report',
  operand: 'FOLDER',
  description:
    'Writes report.html, one self-contained page of the steps, metrics and pictures of a run, ' +
    'from the run.json in its output folder. fieldline run does this itself.',
  flags: {},
  examples: ['fieldline report out/probe-array'],
  tool: () => reportTool,
});
