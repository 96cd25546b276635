import type { Summary } from '@fieldline/formats';
import { runTool, type ToolOptions } from '@fieldline/toolkit';
import { folderOf, type ConvertSettings } from './target.ts';
import { convertTool } from './tool.ts';

export interface ConvertOptions extends ToolOptions, ConvertSettings {}

/** Converts as `fieldline convert` does. The summary's warnings say what the format could not hold. */
export async function convert(
  input: string,
  output: string,
  options: ConvertOptions = {},
): Promise<Summary> {
  const outDir = folderOf(output, options.outDir);
  return runTool(convertTool(output, options), input, { ...options, outDir });
}
