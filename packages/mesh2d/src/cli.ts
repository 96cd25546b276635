import { toolCommand } from '@fieldline/toolkit';
import { dxfTool } from './drawing/tool.ts';
import { mesh2dTool } from './tool.ts';

export const mesh2d = toolCommand({
  name: 'mesh2d',
  operand: 'SCRIPT',
  description:
    'Builds a mesh in two dimensions from a .MIN script or a DXF drawing. Writes PREFIX.MOU, or ' +
    'PREFIX.vtu if it is unstructured, the listing PREFIX.MLS and the summary PREFIX.mesh2d.json.',
  flags: {},
  examples: [
    'fieldline mesh2d diode.min',
    'fieldline mesh2d motor.dxf --set engine=Triangles --set cell=2',
  ],
  tool: () => mesh2dTool,
});

export const dxf = toolCommand({
  name: 'dxf',
  operand: 'DRAWING-OR-SCRIPT',
  description:
    'Writes the mesh2d script PREFIX.MIN for a DXF drawing, or the drawing PREFIX.DXF of a script.',
  flags: { overwrite: { type: 'switch', describe: 'Replace a file of that name' } },
  examples: ['fieldline dxf diode.dxf --set cell=0.05', 'fieldline dxf diode.min --out-dir cad'],
  tool: ({ overwrite }) => dxfTool(overwrite),
});
