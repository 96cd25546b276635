// The package as users get it: made from a copy of the checkout, and installed in an empty folder
// elsewhere. It needs git and the npm registry.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { LIBRARIES } from '../tools/build/manifest.ts';
import { describeWith, project, readText, ROOT, start, works } from './support/index.ts';
import { addressOf } from './support/viewer.ts';

const PATIENCE = 900_000;

const PROGRAM = `
  import { heatwave, InputError, type Summary } from 'fieldline/heatwave';
  import { metamesh } from 'fieldline/metamesh';
  ${LIBRARIES.map((name) => `export * as ${name}Module from 'fieldline/${name}';`).join('\n')}

  await metamesh('heater.min', { set: { radius: 6 } });
  const summary: Summary = await heatwave('heater.win', { threads: 2 });
  // @ts-expect-error A number of threads is a number, so the types are not merely any.
  const refused: unknown = await heatwave('absent.win', { threads: '2' }).catch((error) => error);
  console.log(JSON.stringify([summary.metrics.heatOut, refused instanceof InputError]));`;

const TSCONFIG = {
  compilerOptions: { strict: true, module: 'nodenext', target: 'es2023', types: [] },
  files: ['program.mts'],
};

/** Runs a program as from a user's shell, which has nothing of the npm script that runs the tests. */
function run(cwd, program, ...args) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|local_prefix$/.test(name)),
  );
  return execa(program, args, { cwd, env, extendEnv: false });
}

function copyOfCheckout() {
  const folder = project();
  const listed = execFileSync('git', ['ls-files', '-coz', '--exclude-standard'], { cwd: ROOT });
  for (const name of listed.toString().split('\0')) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(folder, name));
  }
  return folder;
}

async function expectToWork(source) {
  const folder = project({
    'package.json': '{ "private": true }',
    'program.mts': PROGRAM,
    'tsconfig.json': JSON.stringify(TSCONFIG),
  });
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const installed = join(folder, 'node_modules', 'fieldline');
  expect(readdirSync(join(installed, 'schemas'))).toEqual(readdirSync(join(ROOT, 'schemas')));

  const fieldline = (...args) => run(folder, 'npm', 'exec', '--no', '--', 'fieldline', ...args);
  await fieldline('init');
  const { stdout, stderr } = await fieldline('run', '--json');
  expect(stderr).not.toMatch(/warning/i);
  const { steps } = JSON.parse(stdout);
  expect(steps.map(({ status }) => status)).toEqual(['ran', 'ran', 'ran']);
  expect(readText(folder, 'out/pipeline/report.html')).toContain('<img ');

  await run(folder, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'));
  const program = await run(folder, process.execPath, 'program.mjs');
  expect([program.stderr, JSON.parse(program.stdout)]).toEqual([
    '',
    [steps[1].metrics.heatOut, true],
  ]);
  await expectViewer(folder, join(installed, 'bin', 'fieldline.js'));
}

async function expectViewer(folder, cli) {
  const address = await addressOf(start(folder, [process.execPath, cli, 'view', 'heater.001']));
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
  const response = await fetch(new URL(script, address));
  expect([response.status, await response.text()]).toEqual([
    200,
    readText(cli, '../../dist/lib/page/main.js'),
  ]);
}

describeWith('a git checkout', works('git', '-C', ROOT, 'ls-files'), 'an installed package', () => {
  test('works from the tarball of npm pack', { timeout: PATIENCE }, async () => {
    // The git URL has npm build the package from nothing, so this saves a second build.
    const copy = copyOfCheckout();
    cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
    await run(copy, 'npm', 'pkg', 'delete', 'scripts.prepare');
    const [{ filename }] = JSON.parse((await run(copy, 'npm', 'pack', '--json')).stdout);
    await expectToWork(join(copy, filename));
  });

  test('works from a git URL', { timeout: PATIENCE }, async () => {
    const copy = copyOfCheckout();
    const author = ['-c', 'user.name=Fieldline', '-c', 'user.email=test@example.invalid'];
    await run(copy, 'git', 'init');
    await run(copy, 'git', 'add', '.');
    await run(copy, 'git', ...author, 'commit', '--no-gpg-sign', '-m', 'A copy');
    await expectToWork(`git+${pathToFileURL(copy)}`);
  });
});
