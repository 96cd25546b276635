// A stand-in tool that follows the contract. Its script has one instruction a line:
//   use NAME    reads a parameter        read FILE    copies a file into the output
//   gate FILE   waits until FILE exists  sleep MS     pauses
//   write NAME  makes a further output   fail         exits 1      invalid    exits 2
// It appends its step and process number to starts.log beside the script.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const [script, ...args] = process.argv.slice(2);
const flag = (name) => args.filter((_, at) => args[at - 1] === name);
const [out] = flag('--out-dir');
const given = Object.fromEntries(flag('--set').map((text) => text.split(/=(.*)/s)));
const checking = args.includes('--check');
const text = readFileSync(script, 'utf8');
const lines = text.split('\n').map((line) => line.split(' '));
const summary = {
  formatVersion: 1,
  tool: 'stub',
  reads: [relative(out, script)],
  absent: [],
  params: {},
  metrics: {},
};
let result = text;

function finish(code, error) {
  if (error) console.error(error);
  console.log(JSON.stringify({ ...summary, status: code === 0 ? 'ok' : 'failed' }));
  process.exit(code);
}

for (const [verb, name] of lines) {
  if (verb === 'invalid') finish(2, `${script}:1:1: the script is invalid`);
  if (verb === 'use') summary.params[name] = given[name] ?? 'default';
}
if (checking) finish(0);
for (const [verb, name] of lines.filter(([first]) => first === 'read')) {
  const paths = [...flag('--search'), dirname(script)].map((folder) => join(folder, name));
  const found = paths.findIndex(existsSync);
  summary.absent.push(
    ...paths.slice(0, found < 0 ? undefined : found).map((path) => relative(out, path)),
  );
  if (found < 0) finish(2, `cannot ${verb} ${name}`);
  summary.reads.push(relative(out, paths[found]));
  result += readFileSync(paths[found], 'utf8');
}
writeFileSync(join(out, 'result.txt'), 'half written');
appendFileSync(
  join(dirname(script), 'starts.log'),
  `${process.env.FIELDLINE_STEP} ${process.pid}\n`,
);
for (const [verb, name] of lines) {
  if (verb === 'sleep') await setTimeout(Number(name));
  if (verb === 'gate') while (!existsSync(join(dirname(script), name))) await setTimeout(20);
  if (verb === 'write') writeFileSync(join(out, name), name);
  if (verb === 'fail') finish(1, 'it blew up');
}
writeFileSync(join(out, 'result.txt'), result + Object.values(summary.params).join());
summary.metrics = { length: result.length, threads: Number(flag('--threads')) };
finish(0);
