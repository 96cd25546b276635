import { parseFlags, type Subcommand } from '@fieldline/toolkit';
import type { Pipeline } from '../file/pipeline.ts';
import { readPipeline } from '../file/read.ts';
import type { Installation } from '../installation.ts';
import { findPipeline } from '../run/runner.ts';

const USAGE = {
  name: 'graph',
  operand: '[FILE]',
  description: 'Prints the steps of a pipeline and their needs as a Mermaid flowchart.',
  flags: {},
  examples: ['fieldline graph pipeline.yaml > pipeline.mmd'],
} as const;

/** Nodes take the names of their steps, except where Mermaid would read one as syntax. */
export function mermaid({ steps }: Pipeline): string {
  const keywords =
    /^(end|graph|flowchart|subgraph|style|class|classDef|click|call|href|linkStyle|direction|default)$/i;
  const isPlain = (id: string): boolean => /^[a-z]\w*$/i.test(id) && !keywords.test(id);
  const nodes = new Map(steps.map(({ id }, at) => [id, isPlain(id) ? id : `_step${at + 1}`]));
  const lines = [
    ...steps.map(({ id, tool }) => `${nodes.get(id)}["${id} (${tool.text})"]`),
    ...steps.flatMap(({ id, needs }) =>
      needs.map(({ text }) => `${nodes.get(text)} --> ${nodes.get(id)}`),
    ),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export function graphCommand(installation: Installation): Subcommand {
  return async (argv) => {
    const parsed = await parseFlags(USAGE, argv);
    if (parsed)
      process.stdout.write(
        mermaid(readPipeline(findPipeline(parsed.operand), [...installation.tools.keys()])),
      );
    return 0;
  };
}
