// In a page, a code block marked `file=NAME` is saved, one marked `run` is run line by line, and
// each line of one marked `output` must be among what the `run` block before it printed. The command
// of one marked `serve` must put up a page.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { docPages } from '../tools/docs/generate.ts';
import { CLI, FENCE, project, readText, ROOT, start, writeFiles } from './support/index.ts';
import { addressOf } from './support/viewer.ts';

/** Pages whose examples go on from one another share a folder. Any other page has its own. */
const TOURS = [
  ['heatwave', 'analyze', 'plot', 'scripts', 'view', 'tools', 'batch-files'],
  ['pipelines', 'report'],
  ['convert', 'templates'],
  ['metamesh', 'mesh2d', 'tetrahedralizer'],
].map((names) => names.map((name) => `docs/${name}.md`));

const blocksOf = (page) =>
  [...readText(ROOT, page).matchAll(FENCE)].map(([, mark = '', text]) => ({ mark, text }));
const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().replace(/ +/g, ' '));

const alone = docPages(ROOT).filter(
  (page) => !TOURS.flat().includes(page) && blocksOf(page).some(({ mark }) => mark === 'run'),
);

for (const tour of [...TOURS, ...alone.map((page) => [page])]) {
  test(`the examples of ${tour.join(', ')} run as shown`, async () => {
    const folder = project();
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'fieldline'), 'junction');
    let printed = [];
    for (const { mark, text } of tour.flatMap(blocksOf)) {
      if (mark.startsWith('file=')) writeFiles(folder, { [mark.slice(5)]: text });
      if (mark === 'run') printed = await expectToRun(folder, linesOf(text));
      if (mark === 'serve') await expectToServe(folder, text.trim());
      const shown = mark === 'output' ? linesOf(text).filter((line) => line !== '...') : [];
      expect(printed).toEqual(expect.arrayContaining(shown));
    }
  });
}

test('the tool of docs/adding-a-tool.md works', async () => {
  const [{ text }] = blocksOf('docs/adding-a-tool.md');
  const folder = project({ 'wall.slab': 'Cond 2\nThickness ${depth}\nEndFile\n' });
  await build({
    stdin: {
      contents: `${text} await slab(process.argv.slice(2), new AbortController().signal);`,
      loader: 'ts',
      resolveDir: ROOT,
    },
    outfile: join(folder, 'slab.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  expect(await expectToRun(folder, ['node slab.mjs wall --set depth=0.25'])).toContain(
    'conductance 8',
  );
});

function launch(folder, command) {
  const [program, ...args] = command.split(' ');
  expect(['fieldline', 'node']).toContain(program);
  return start(folder, [process.execPath, ...(program === 'node' ? [] : [CLI]), ...args]);
}

async function expectToServe(folder, command) {
  const server = launch(folder, command);
  expect((await fetch(await addressOf(server))).status).toBe(200);
  server.child.kill('SIGINT');
  await server.ended;
}

/** Gives the lines printed, without the time that each step took. */
async function expectToRun(folder, commands) {
  const printed = [];
  for (const command of commands) {
    const [line, target] = command.split(' > ');
    const { code, stdout, stderr } = await launch(folder, line).ended;
    if (target) writeFiles(folder, { [target]: stdout });
    expect({ command, code, stderr }).toEqual({
      command,
      code: 0,
      stderr: expect.not.stringContaining('warning'),
    });
    printed.push(...linesOf(stdout.replace(/ \([\d.]+ s\)/g, '')));
  }
  return printed;
}
