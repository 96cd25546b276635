// The files that sum up a run: run.json and results.csv.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  RUN_RECORD_NAME,
  writeCsv,
  writeJson,
  type CaseRecord,
  type ConvergenceRecord,
  type RunRecord,
  type StepRecord,
} from '@fieldline/formats';
import { parseNumber, spellingIn, suggest } from '@fieldline/script';
import {
  draftPath,
  isFile,
  moveInto,
  requireReplaceable,
  VERSION,
  writeDraft,
} from '@fieldline/toolkit';
import { distinctNames, sameName, sweptNames, valueOf, type Case } from '../plan/cases.ts';
import { folderNames } from '../plan/names.ts';
import type { Plan } from '../plan/task.ts';
import { extrapolate, notConverging } from './richardson.ts';

export const RESULTS_NAME = 'results.csv';

/** `steps` is in the order of the plan's tasks. */
export function recordRun(
  plan: Plan,
  steps: readonly StepRecord[],
  interrupted: boolean,
): RunRecord {
  const { pipeline } = plan;
  const byCase = new Map<Case, StepRecord[]>(plan.cases.map((one) => [one, []]));
  plan.tasks.forEach((task, at) => task.cases.forEach((one) => byCase.get(one)?.push(steps[at])));
  const cases = [...byCase].map(([one, own]) => recordCase(one, own));
  // A study of a metric that no step gives is a check that was asked for and never made.
  const isUnmeasured = studiedMetrics(plan, cases).some((text) =>
    cases.every(({ status, metrics }) => status === 'ok' && !Object.hasOwn(metrics, text)),
  );
  const failed = isUnmeasured || steps.some(({ status }) => status === 'failed');
  return {
    formatVersion: 1,
    version: VERSION,
    name: pipeline.name,
    title: pipeline.title,
    status: interrupted ? 'interrupted' : failed ? 'failed' : 'ok',
    swept: sweptNames(pipeline).map(
      (name) => Object.keys(cases[0].params).find((key) => sameName(key, name)) ?? name,
    ),
    steps,
    cases,
    convergence: studyConvergence(plan, cases),
  };
}

function recordCase({ name, values }: Case, steps: readonly StepRecord[]): CaseRecord {
  const isMissing = (step: StepRecord): boolean =>
    step.status === 'skipped' && step.outputs.length === 0;
  const failed = steps.some(({ status }) => status === 'failed');
  return {
    name,
    status: failed ? 'failed' : steps.some(isMissing) ? 'incomplete' : 'ok',
    params: values,
    metrics: Object.fromEntries(
      steps.flatMap(({ id, metrics }) =>
        Object.entries(metrics).map(([metric, value]) => [`${id}.${metric}`, value]),
      ),
    ),
  };
}

/** The metrics of the convergence study, in the letter case that the steps report them in. */
function studiedMetrics({ pipeline }: Plan, cases: readonly CaseRecord[]): string[] {
  if (!pipeline.convergence) return [];
  const known = [...new Set(cases.flatMap(({ metrics }) => Object.keys(metrics)))];
  return pipeline.convergence.metrics.map(({ text }) => spellingIn(known, text));
}

/** One finding for each metric and each setting of the other swept parameters. */
function studyConvergence(plan: Plan, records: readonly CaseRecord[]): ConvergenceRecord[] {
  const study = plan.pipeline.convergence;
  if (!study) return [];
  const parameter = study.parameter.text;
  const studied = studiedMetrics(plan, records);
  const labels = plan.cases.map(({ label }) => ({
    ...label,
    values: label.values.filter(([name]) => !sameName(name, parameter)),
  }));
  const groups = new Map<string, { label: (typeof labels)[0]; members: CaseRecord[] }>();
  labels.forEach((label, at) => {
    const key = JSON.stringify(label);
    if (!groups.has(key)) groups.set(key, { label, members: [] });
    groups.get(key)?.members.push(records[at]);
  });
  const names = folderNames([...groups.values()].map(({ label }) => label));
  return [...groups.values()].flatMap(({ members }, at) =>
    studied.map((metric) => {
      const samples = members
        .filter(({ metrics }) => Object.hasOwn(metrics, metric))
        .map(({ params, metrics }) => ({
          size: parseNumber(valueOf(params, parameter) ?? '') ?? NaN,
          value: metrics[metric],
        }));
      const guess =
        samples.length === 0 ? `.${suggest(metric, Object.keys(members[0].metrics))}` : '';
      const finding =
        samples.length >= 3
          ? extrapolate(samples)
          : notConverging(
              `cannot be judged: it has a value at ${samples.length} sizes, and needs three${guess}`,
            );
      return {
        metric,
        parameter,
        group: names[at] || null,
        ...finding,
        statement: `${metric} ${finding.statement}`,
      };
    }),
  );
}

/** A row for each case, with its parameters as they were spelt and its metrics in full. */
export function resultsTable({ cases }: RunRecord): string {
  const parameters = distinctNames([
    ...new Set(cases.flatMap(({ params }) => Object.keys(params))),
  ]);
  const metrics = [...new Set(cases.flatMap((one) => Object.keys(one.metrics)))];
  return writeCsv([
    ['case', ...parameters, ...metrics, 'status'],
    ...cases.map((one) => [
      one.name ?? '',
      ...parameters.map((name) => valueOf(one.params, name)),
      ...metrics.map((name) => one.metrics[name]),
      one.status,
    ]),
  ]);
}

/**
 * Writes run.json and results.csv, and then has the report made from them. If any of the three
 * fails, all stay as they were. In run.json each `dir` is relative, so that the folder can be moved.
 */
export async function writeRecord(
  plan: Plan,
  record: RunRecord,
  writeReport: () => Promise<void>,
): Promise<void> {
  const steps = record.steps.map((step, at) => ({ ...step, dir: plan.tasks[at].key }));
  const files = [
    [RUN_RECORD_NAME, writeJson({ ...record, steps })],
    [RESULTS_NAME, resultsTable(record)],
  ].map(([name, text]) => {
    const path = join(plan.outDir, name);
    return { path, text, earlier: draftPath(`${path}.earlier`) };
  });
  const replaced: typeof files = [];
  try {
    for (const { path, text } of files) writeDraft(path, text);
    requireReplaceable(files.map(({ path }) => path));
    for (const file of files) {
      if (isFile(file.path)) moveInto(file.path, file.earlier);
      replaced.push(file);
      moveInto(draftPath(file.path), file.path);
    }
    await writeReport();
  } catch (error) {
    for (const { path, earlier } of replaced) {
      if (isFile(earlier)) moveInto(earlier, path);
      else rmSync(path, { force: true });
    }
    throw error;
  } finally {
    for (const { path, earlier } of files)
      for (const draft of [draftPath(path), earlier]) rmSync(draft, { force: true });
  }
}
