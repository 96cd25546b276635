import type { Summary } from '@fieldline/formats';
import { runTool, type ToolOptions } from '@fieldline/toolkit';
import { metameshTool } from './tool.ts';

/** Runs a .MIN script as `fieldline metamesh` does. Rejects unless the mesh is valid. */
export function metamesh(script: string, options: ToolOptions = {}): Promise<Summary> {
  return runTool(metameshTool, script, options);
}
