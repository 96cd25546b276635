import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  alternate,
  FIELDLINE,
  measure,
  printRatio,
  requireAgreement,
  type Benchmark,
  type Measurement,
} from './measure.ts';

const STEPS = 200;
const TOOL = `tools: { note: { command: [sh, -c, 'echo "$0" > "$1/n.txt"', '\${n}', '\${out}'], outputs: [n.txt] } }`;

const SNAKEFILE = `
rule all:
    input: expand("out/s{n}/n.txt", n=range(${STEPS}))

rule note:
    output: "out/s{n}/n.txt"
    shell: "echo {wildcards.n} > {output}"
`;

function projectIn(folder: string, name: string, file: string, text: string): string {
  mkdirSync(join(folder, name));
  writeFileSync(join(folder, name, file), text);
  return join(folder, name);
}

function run(project: string): Measurement {
  return measure(project, [
    ...FIELDLINE,
    'run',
    'p.yaml',
    '--out-dir',
    'out',
    '--jobs',
    '2',
    '--quiet',
  ]);
}

export const runner: Benchmark = (folder, rounds) => {
  const steps = Array.from(
    { length: STEPS },
    (_, n) => `  s${n}: { tool: note, set: { n: ${n} } }`,
  );
  const pipeline = ['version: 1', TOOL, 'steps:', ...steps].join('\n');
  const ours = Array.from({ length: rounds }, (_, round) =>
    projectIn(folder, `ours${round}`, 'p.yaml', pipeline),
  );
  const theirs = ours.map((_, round) =>
    projectIn(folder, `theirs${round}`, 'Snakefile', SNAKEFILE),
  );
  const both = (): [Measurement, Measurement][] =>
    alternate(
      rounds,
      (round) => run(ours[round]),
      (round) => measure(theirs[round], ['snakemake', '--cores', '2', '--quiet']),
    );
  const [first, again] = [both(), both()];
  const output = (project: string, n: number): string =>
    readFileSync(join(project, `out/s${n}/n.txt`), 'utf8');
  requireAgreement(
    'outputs that differ',
    steps.filter((_, n) => output(ours[0], n) !== output(theirs[0], n)).length,
    0,
  );
  printRatio([`fieldline run, ${STEPS} steps`, 'Snakemake'], first, { atLeast: 3 });
  printRatio(['fieldline run, nothing to do', 'Snakemake'], again, { atLeast: 2 });
};

export const sweepScale: Benchmark = (folder, rounds) => {
  const sweep = (cases: number, round: number): Measurement => {
    const text = `version: 1\n${TOOL}\nsteps: { s: { tool: note } }\nsweep: { n: { from: 1, to: ${cases}, step: 1 } }`;
    return run(projectIn(folder, `${cases}-${round}`, 'p.yaml', text));
  };
  const pairs = alternate(
    rounds,
    (round) => sweep(200, round),
    (round) => sweep(2000, round),
  );
  printRatio(['200 cases', '2,000 cases'], pairs, { atMost: 11 });
};
