import { basename, dirname, extname } from 'node:path';
import { printable } from '@fieldline/script';
import { portablePath } from '@fieldline/toolkit';
import type { Instruction } from './parse.ts';

/**
 * The task as a pipeline to be saved beside it. A step needs the earlier steps whose scripts share
 * its folder, latest first, as that is where the task would have found their results.
 */
export function batchToYaml(
  path: string,
  instructions: readonly Instruction[],
  scripts: ReadonlyMap<Instruction, string>,
): { text: string; leftOut: Instruction[] } {
  const steps: { id: string; tool: string; folder: string }[] = [];
  const leftOut: Instruction[] = [];
  const lines = instructions.flatMap((instruction) => {
    const { action, conditions, place } = instruction;
    const script = scripts.get(instruction);
    if (action.kind === 'chdir' || action.kind === 'bell') return [];
    if (action.kind === 'echo') return [`  # ${printable(action.text)}`.trimEnd()];
    const note = `  # Line ${place.line} has no equivalent: ${printable(place.text ?? '').trim()}`;
    if (action.kind !== 'program' || !script || conditions.length > 0) leftOut.push(instruction);
    if (action.kind !== 'program' || !script) return [note];
    const stem = `${action.tool}-${basename(script, extname(script))}`
      .replace(/[^\w-]/g, '_')
      .slice(0, 56)
      .toLowerCase();
    const id = steps.some((step) => step.id === stem) ? `${stem}-${place.line}` : stem;
    const needs = steps.filter(
      ({ folder, tool }) =>
        folder === dirname(script) && tool !== action.tool && !isMesher(action.tool),
    );
    steps.push({ id, tool: action.tool, folder: dirname(script) });
    return [
      ...(conditions.length > 0 ? [note] : []),
      `  ${id}:`,
      `    tool: ${action.tool}`,
      `    script: ${JSON.stringify(portablePath(dirname(path), script).replaceAll('${', '$$${'))}`,
      ...(needs.length > 0
        ? [
            `    needs: [${needs
              .map((need) => need.id)
              .reverse()
              .join(', ')}]`,
          ]
        : []),
    ];
  });
  return {
    text: [
      `# From ${printable(basename(path))}; save it in the same folder.`,
      'version: 1',
      'steps:',
      ...lines,
      '',
    ].join('\n'),
    leftOut,
  };
}

/** A mesher reads no other program's results. */
function isMesher(tool: string): boolean {
  return tool.includes('mesh');
}
