// The files that sum up a run: run.json and results.csv.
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
import { parseNumber, suggest } from '@fieldline/script';
import { VERSION, writeWhole } from '@fieldline/toolkit';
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
  const isUnmeasured = (pipeline.convergence?.metrics ?? []).some(({ text }) =>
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

/** One finding for each metric and each setting of the other swept parameters. */
function studyConvergence(plan: Plan, records: readonly CaseRecord[]): ConvergenceRecord[] {
  const study = plan.pipeline.convergence;
  if (!study) return [];
  const parameter = study.parameter.text;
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
    study.metrics.map(({ text: metric }) => {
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

/** In run.json each `dir` is relative, so that the folder can be moved. */
export function writeRecord(plan: Plan, record: RunRecord): void {
  const steps = record.steps.map((step, at) => ({ ...step, dir: plan.tasks[at].key }));
  writeWhole(join(plan.outDir, RUN_RECORD_NAME), writeJson({ ...record, steps }));
  writeWhole(join(plan.outDir, RESULTS_NAME), resultsTable(record));
}
