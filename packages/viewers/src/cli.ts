import { presentOutcome, toolCommand } from '@fieldline/toolkit';
import { COMMANDS } from './analysis/script.ts';
import { ANALYZE_FLAGS, analyzeTool } from './analysis/tool.ts';
import { PLOT_FLAGS, plotTool } from './plot/tool.ts';
import { reportTool } from './report/tool.ts';

let description = '';

export const analyze = toolCommand({
  name: 'analyze',
  operand: 'SCRIPT-OR-RESULT',
  description:
    'Takes numbers from a solution, in SI units. A .SCR script gives points, scans, integrals, ' +
    'limits and matrices, as PREFIX.DAT, CSV tables and metrics. With a result, --point gives the ' +
    'values at one point, and writes nothing unless --out-dir is given.',
  flags: ANALYZE_FLAGS,
  commands: COMMANDS.map(({ command }) => command),
  examples: [
    'fieldline analyze checks.scr --search heat',
    'fieldline analyze probe.004 --point 1,1,15 --json',
    'fieldline analyze probe.p01 --time 100',
  ],
  takesResult: true,
  tool: (flags) => analyzeTool(flags, (text) => (description = text)),
  present: (outcome) => description || presentOutcome(outcome),
  extend: ({ summary }) => ({ values: summary.metrics }),
});

export const plot = toolCommand({
  name: 'plot',
  operand: 'VIEW-OR-RESULT',
  description:
    'Draws a PNG or SVG picture: a slice or a surface of a solution or a mesh, probe traces or curves. Takes a YAML ' +
    'view file and writes PREFIX.png, or takes a result and writes RESULT.png.',
  flags: PLOT_FLAGS,
  examples: [
    'fieldline plot slice.yaml --search heat',
    'fieldline plot probe.004 --slice y=5',
    'fieldline plot probe.p01 --to svg',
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
