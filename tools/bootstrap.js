// Installs the dependencies if they are missing or out of date, then runs the named Nx targets.
// This is the one file that has to run on bare Node, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function requireNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`Fieldline needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

/** Runs a command, and shows what it printed only if it fails. */
function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: root, encoding: 'utf8', ...options });
  if (result.status === 0) return;
  console.error(result.error?.message ?? result.stdout + result.stderr);
  process.exit(result.status ?? 1);
}

/** Whether this is the `prepare` script at the end of an install that brought the build's tools. */
function npmHasInstalled() {
  const { npm_lifecycle_event: event, npm_command: command } = process.env;
  const isInstalling = event === 'prepare' && ['install', 'ci'].includes(command);
  return isInstalling && existsSync(join(root, 'node_modules', 'nx'));
}

function install() {
  const stamp = join(root, 'node_modules', '.fieldline-lock-hash');
  const lock = readFileSync(join(root, 'package-lock.json'));
  const wanted = createHash('sha256').update(lock).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  if (!npmHasInstalled()) {
    console.error('Installing dependencies...');
    // The last two undo what `npm install --global` and `npm pack --dry-run` hand down.
    const args = 'ci --include=dev --ignore-scripts --no-audit --no-fund --no-global --no-dry-run';
    run('npm', args.split(' '), { shell: process.platform === 'win32' });
  }
  writeFileSync(stamp, wanted);
}

function build(targets) {
  console.error(`Running ${targets.join(' and ')}...`);
  const folder = join(root, 'node_modules', 'nx');
  const nx = join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).bin.nx);
  // The cache stays in the checkout, and no background process is left behind.
  const env = { ...process.env, NX_DAEMON: 'false', NX_ISOLATE_PLUGINS: 'false' };
  env.NX_CACHE_DIRECTORY = join(root, '.nx', 'cache');
  env.NX_WORKSPACE_DATA_DIRECTORY = join(root, '.nx', 'workspace-data');
  run(process.execPath, [nx, 'run-many', '--output-style=static', '-t', ...targets], { env });
}

requireNode();
install();
if (process.argv.length > 2) build(process.argv.slice(2));
