import type { Summary } from '@fieldline/formats';
import { runTool, type ToolOptions } from '@fieldline/toolkit';
import { heatwaveTool } from './tool.ts';

/** Runs a .WIN script as `fieldline heatwave` does. Rejects unless the solution can be trusted. */
export function heatwave(script: string, options: ToolOptions = {}): Promise<Summary> {
  return runTool(heatwaveTool, script, options);
}
