// docs/verification.md, from the records of runs.
import type { RunRecord } from '../../../packages/formats/src/index.ts';
import { brief } from '../../../packages/script/src/index.ts';
import { table } from '../tables.ts';
import { CASES, type Case } from './cases.ts';

export type Runs = ReadonlyMap<string, RunRecord>;

/** Below this the references themselves have too few digits. */
const LEAST_ERROR = 1e-5;

export function outcomeOf(
  [pipeline, name, metric]: Case,
  { steps }: RunRecord,
): { reference: number; result: number } {
  const verdict = steps
    .find((step) => (step.case ? `${step.case}/${step.id}` : step.id) === name)
    ?.expectations.find((each) => each.metric === metric);
  const reference = Number.parseFloat(verdict?.wanted ?? '');
  if (verdict?.value && Number.isFinite(reference)) return { reference, result: verdict.value };
  throw new Error(`${pipeline} has no step ${name} that expects ${metric} near a value`);
}

function rowOf(check: Case, runs: Runs): string[] {
  const [pipeline, , , what, source] = check;
  const { reference, result } = outcomeOf(check, runs.get(pipeline) as RunRecord);
  const error = result / reference - 1;
  const percent = `${error > 0 ? '+' : '−'}${Number((100 * Math.abs(error)).toPrecision(2))}%`;
  return [
    `[${what}](../pipelines/${pipeline}.yaml)`,
    source,
    brief(reference),
    brief(result),
    Math.abs(error) < LEAST_ERROR ? `under ${100 * LEAST_ERROR}%` : percent,
  ];
}

export function verificationPage(runs: Runs): string {
  const headings = ['Case', 'Source', 'Reference', 'Result', 'Error'];
  const sections = Object.entries(CASES).map(([subject, cases]) => {
    const rows = cases.map((check) => rowOf(check, runs));
    return `## ${subject}\n\n${table(headings, rows)}`;
  });
  return `# Verification

Each row is a check in one of the example pipelines, against a value that does not come from Fieldline.
\`npm run docs:runs\` runs them and writes this page, and CI fails if a result has moved since.

The errors are those of the examples' meshes, which are sized to run in seconds. They say nothing of your
own mesh: a [convergence study](sweeps.md#convergence-studies) does. The test suite has many more cases,
and checks orders of convergence and conservation laws as well.

${sections.join('\n\n')}
`;
}
