import type { RunRecord, StepRecord } from '@fieldline/formats';
import { brief, counted } from '@fieldline/script';
import { badge, Markup, markup, table } from './html.ts';
import { STYLE } from './style.ts';
import { varyingMetrics } from './sweep-charts.ts';

/** A page lists at most this many rows of a kind; results.csv and run.json have them all. */
const MAX_ROWS = 500;
const MAX_DETAILS = 100;
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

export interface Figures {
  readonly pictures: readonly Markup[];
  readonly picturesLeftOut: number;
  readonly charts: readonly Markup[];
}

export function stepName(step: StepRecord): string {
  return step.case === null ? step.id : `${step.case}/${step.id}`;
}

function number(value: unknown): string {
  return typeof value === 'number' ? brief(value, 7) : '';
}

function section(title: string, content: readonly (Markup | false)[]): Markup | false {
  return content.some(Boolean) && markup`<h2>${title}</h2>\n${content}\n`;
}

function leftOut(count: number, noun: string, where: string): Markup | false {
  return count > 0 && markup`<p class="note">${counted(count, `more ${noun}`)}: see ${where}.</p>`;
}

function rows(
  headings: readonly string[],
  all: Parameters<typeof table>[1],
  where: string,
): (Markup | false)[] {
  return [
    all.length > 0 && table(headings, all.slice(0, MAX_ROWS)),
    leftOut(all.length - MAX_ROWS, 'row', where),
  ];
}

function gallery(figures: readonly Markup[]): Markup | false {
  return figures.length > 0 && markup`<div class="pictures">\n${figures}</div>`;
}

/** The whole report. It loads nothing and runs no script. */
export function reportPage(record: RunRecord, figures: Figures): string {
  const { title, status, steps, cases } = record;
  const verdicts = steps.flatMap((step) =>
    step.expectations.map((verdict) => ({ step, ...verdict })),
  );
  verdicts.sort((a, b) => Number(a.passed) - Number(b.passed));
  const met =
    verdicts.length > 0 &&
    `, ${verdicts.filter(({ passed }) => passed).length} of ${counted(verdicts.length, 'expectation')} met`;
  const body = [
    section('Problems', problems(steps)),
    section('Pictures', [
      gallery(figures.pictures),
      leftOut(figures.picturesLeftOut, 'picture', "the steps' folders"),
    ]),
    section('Mesh convergence', convergence(record)),
    section(
      'Expectations',
      rows(
        ['Step', 'Metric', 'Value', 'Expected', ''],
        verdicts.map((v) => [
          stepName(v.step),
          v.metric,
          number(v.value),
          v.wanted,
          badge(v.passed ? 'met' : 'missed'),
        ]),
        'run.json',
      ),
    ),
    cases.length > 1
      ? section('Cases', [
          ...caseTable(record),
          figures.charts.length > 0 && markup`<p></p>`,
          gallery(figures.charts),
        ])
      : section('Parameters', parameters(record)),
    section(
      'Steps',
      rows(
        ['Step', 'Tool', 'Status', 'Why'],
        steps.map((step) => [stepName(step), step.tool, badge(step.status), step.reason]),
        'run.json',
      ),
    ),
    section('Metrics', metrics(steps)),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><style>${new Markup(STYLE)}</style></head>
<body><main><h1>${title}</h1>
<p class="lead">${badge(status)} ${counted(steps.length, 'step')}${cases.length > 1 && ` in ${counted(cases.length, 'case')}`}${met}</p>
${body}<footer>Made by Fieldline ${record.version}. Metrics are in SI units and degrees Celsius; a mesher's are in mesh units.</footer>
</main></body></html>
`.text;
}

function problems(steps: readonly StepRecord[]): (Markup | false)[] {
  const failures = steps
    .filter(({ status }) => status === 'failed')
    .map(
      (step) =>
        markup`<pre>${stepName(step)}: ${step.reason}${step.error && `\n${step.error}`}</pre>`,
    );
  const warnings = steps.flatMap((step) =>
    step.warnings.map((text) => markup`<pre class="warning">${stepName(step)}: ${text}</pre>`),
  );
  const all = [...failures, ...warnings];
  return [...all.slice(0, MAX_DETAILS), leftOut(all.length - MAX_DETAILS, 'problem', 'run.json')];
}

function convergence({ convergence: findings }: RunRecord): (Markup | false)[] {
  const lines = findings.map(({ group, converging, statement }) => [
    badge(converging ? 'converging' : 'unsettled'),
    group ? `${group}: ${statement}` : statement,
  ]);
  return rows(['', 'Finding'], lines, 'run.json');
}

function parameters({ cases }: RunRecord): (Markup | false)[] {
  return rows(['Name', 'Value'], Object.entries(cases[0]?.params ?? {}), 'run.json');
}

function caseTable(record: RunRecord): (Markup | false)[] {
  const names = varyingMetrics(record);
  const lines = record.cases.map(({ name, status, params, metrics: values }) => [
    name,
    badge(status),
    ...record.swept.map((parameter) => params[parameter]),
    ...names.map((metric) => number(values[metric])),
  ]);
  return rows(['Case', '', ...record.swept, ...names], lines, 'results.csv');
}

function metrics(steps: readonly StepRecord[]): (Markup | false)[] {
  const reporting = steps.filter((step) => Object.keys(step.metrics).length > 0);
  const open = reporting.length <= 12 && markup` open`;
  const lists = reporting.slice(0, MAX_DETAILS).map((step) => {
    const entries = Object.entries(step.metrics).map(
      ([name, value]) => markup`<div><dt>${name}</dt><dd>${number(value)}</dd></div>`,
    );
    return markup`<details${open}><summary>${stepName(step)}</summary><dl>${entries}</dl></details>\n`;
  });
  return [...lists, leftOut(reporting.length - MAX_DETAILS, 'step', 'results.csv')];
}
