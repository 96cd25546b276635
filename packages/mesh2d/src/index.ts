import type { Summary } from '@fieldline/formats';
import { runTool, type ToolOptions } from '@fieldline/toolkit';
import { mesh2dTool } from './tool.ts';

/** Meshes a .MIN script or a DXF drawing as `fieldline mesh2d` does. Rejects unless the mesh is valid. */
export function mesh2d(script: string, options: ToolOptions = {}): Promise<Summary> {
  return runTool(mesh2dTool, script, options);
}
