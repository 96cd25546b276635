// DOS paths, as places in the folder tree of a task.
import { realpathSync } from 'node:fs';
import nodePath, { basename, dirname, extname, join, resolve } from 'node:path';
import { InputError, quote, type Token } from '@fieldline/script';
import {
  displayPath,
  foldName,
  isFile,
  isInside,
  kindOf,
  listFolder,
  matchIgnoringCase,
} from '@fieldline/toolkit';
import { STATE_FOLDER } from '../cache/state.ts';

export function isBatchFile(path: string): boolean {
  return extname(path).toLowerCase() === '.bat';
}

/** Where the lock and the logs of a task are kept. */
export function batchStateFolder(path: string): string {
  return join(dirname(path), STATE_FOLDER, basename(path));
}

/** The path as it is on disk, ignoring case; what does not exist stays as written. */
function onDisk(path: string): string {
  if (kindOf(path) || dirname(path) === path) return path;
  const exact = join(onDisk(dirname(path)), basename(path));
  return kindOf(exact) ? exact : (matchIgnoringCase(exact)[0] ?? exact);
}

/** An absolute DOS path on this machine. Its drive or its server counts only on Windows. */
export function nativePath(text: string, paths = nodePath): string {
  if (paths.sep === '\\') return paths.resolve(text);
  return paths.resolve('/', ...text.replace(/^[a-z]:/i, '').split(/[\\/]+/));
}

/** The path with every link in its existing part followed. */
function real(path: string): string {
  return kindOf(path)
    ? realpathSync(path)
    : dirname(path) === path
      ? path
      : join(real(dirname(path)), basename(path));
}

export class TaskTree {
  readonly root: string;
  /** The current folder. */
  folder: string;
  /** Absolute DOS folders that scripts have shown to be this tree, as lower-case steps. */
  private readonly aliases: string[][] = [];

  constructor(root: string) {
    this.root = root;
    this.folder = root;
  }

  /**
   * A script's path. An absolute one comes from another machine: its longest tail that names a
   * script in this tree is taken, and what stood before that tail means the tree from then on.
   */
  script(token: Token): string {
    const { absolute, steps } = this.split(token);
    const known = this.tryResolve(token);
    if (known || !absolute) return known ?? this.folder;
    const hasScript = (path: string): boolean =>
      listFolder(dirname(path)).some(
        (name) =>
          [name, basename(name, extname(name))].map(foldName).includes(foldName(basename(path))) &&
          isFile(join(dirname(path), name)),
      );
    const tails = steps.map((_, from) => onDisk(join(this.root, ...steps.slice(from))));
    const from = tails.findIndex(hasScript);
    if (from < 0) {
      throw new InputError(
        `no part of ${quote(token.text, 200)} names a script under ${displayPath(this.root)}`,
        token.place,
        'Write the path from the folder of the task.',
      );
    }
    this.aliases.push(steps.slice(0, from).map(foldName));
    return tails[from];
  }

  /** A path for CHDIR or a file command, which may not lead out of the tree, by links either. */
  confined(token: Token): string {
    const path = this.tryResolve(token);
    if (path) return this.confine(path, token);
    throw this.outside(token);
  }

  confine(path: string, token: Token): string {
    if (isInside(real(this.root), real(path))) return path;
    throw this.outside(token);
  }

  /** What a name matches. `*` and `?` may stand in its last part; `*.*` matches every name. */
  matches(token: Token): string[] {
    const path = this.confined(token);
    const mask = basename(path);
    if (!/[*?]/.test(mask)) return kindOf(path) ? [path] : [];
    const isMatch = (name: string): boolean =>
      fits(foldName(name), foldName(mask)) ||
      (mask.endsWith('.*') && fits(foldName(name), foldName(mask.slice(0, -2))));
    return listFolder(dirname(path))
      .filter((name) => !name.startsWith('.') && isMatch(name))
      .map((name) => join(dirname(path), name));
  }

  private split({ text, place }: Token): { absolute: boolean; steps: string[] } {
    const steps = text
      .replace(/^[a-z]:/i, '')
      .split(/[\\/]+/)
      .filter(Boolean);
    if (steps.slice(0, -1).some((step) => /[*?]/.test(step))) {
      throw new InputError('wildcards can stand only in the last part of a path', place);
    }
    return { absolute: /^([a-z]:|[\\/])/i.test(text), steps };
  }

  private tryResolve(token: Token): string | undefined {
    const { absolute, steps } = this.split(token);
    if (!absolute) return onDisk(resolve(this.folder, ...steps));
    const native = onDisk(nativePath(token.text));
    if (isInside(this.root, native)) return native;
    const startsWith = (start: readonly string[]): boolean =>
      start.every((step, at) => step === foldName(steps[at] ?? ''));
    // C:\Work\Task\file is ours if this folder is called Task too.
    const own = steps.findLastIndex((step) => foldName(step) === foldName(basename(this.root)));
    const alias = this.aliases.find((start) => start.length > 0 && startsWith(start));
    const from = alias?.length ?? (own >= 0 && own < steps.length - 1 ? own + 1 : undefined);
    if (from !== undefined) return onDisk(resolve(this.root, ...steps.slice(from)));
    const top = onDisk(join(this.root, steps[0] ?? '.'));
    return steps.length > 0 && top !== this.root && kindOf(top) === 'folder'
      ? onDisk(resolve(this.root, ...steps))
      : undefined;
  }

  private outside({ text, place }: Token): InputError {
    const hint = `File commands and CHDIR stay under ${displayPath(this.root)}, the folder of the task.`;
    return new InputError(`${quote(text, 200)} leads outside the task's folder`, place, hint);
  }
}

/** Wildcard matching that never backtracks more than once for each character. */
function fits(name: string, mask: string): boolean {
  let [at, maskAt, star, resume] = [0, 0, -1, 0];
  while (at < name.length) {
    if (mask[maskAt] === '*') [star, resume] = [maskAt++, at];
    else if (mask[maskAt] === '?' || mask[maskAt] === name[at]) [at, maskAt] = [at + 1, maskAt + 1];
    else if (star >= 0) [at, maskAt] = [++resume, star + 1];
    else return false;
  }
  return /^\**$/.test(mask.slice(maskAt));
}
