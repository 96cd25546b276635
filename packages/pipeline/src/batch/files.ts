import { copyFileSync, rmSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { counted, quote, type Token } from '@fieldline/script';
import {
  ComputationError,
  displayPath,
  draftPath,
  isFile,
  kindOf,
  moveInto,
} from '@fieldline/toolkit';
import type { FileVerb } from './parse.ts';
import type { TaskTree } from './paths.ts';

/** Carries out COPY, MOVE, RENAME or ERASE, and says what it did. Folders are left alone. */
export function runFileCommand(verb: FileVerb, paths: readonly Token[], tree: TaskTree): string {
  const filesOf = (token: Token): string[] => tree.matches(token).filter(isFile);
  if (verb === 'erase') {
    const files = paths.flatMap(filesOf);
    for (const file of files) rmSync(file, { force: true });
    return `erased ${counted(files.length, 'file')}`;
  }
  const [source, target = { ...source, text: '.' }] = paths;
  const files = filesOf(source).map((file) => tree.confine(file, source));
  if (files.length === 0) throw new ComputationError(`no file matches ${quote(source.text, 200)}`);
  const targets = files.map((file) => tree.confine(targetOf(verb, file, target, tree), target));
  if (new Set(targets).size < targets.length) {
    throw new ComputationError(
      `several files would become ${displayPath(targets[0])}`,
      'Name a folder that exists, or use wildcards.',
    );
  }
  const taken = targets.find((path) => (verb === 'rename' && kindOf(path)) || files.includes(path));
  if (taken) throw new ComputationError(`${displayPath(taken)} already exists`);
  files.forEach((file, at) => {
    if (verb !== 'copy') return moveInto(file, targets[at]);
    const draft = draftPath(targets[at]);
    try {
      copyFileSync(file, draft);
      moveInto(draft, targets[at]);
    } finally {
      rmSync(draft, { force: true });
    }
  });
  return `${{ copy: 'copied', move: 'moved', rename: 'renamed' }[verb]} ${counted(files.length, 'file')}`;
}

function targetOf(verb: FileVerb, file: string, target: Token, tree: TaskTree): string {
  if (verb === 'rename') return join(dirname(file), applyMask(basename(file), target.text));
  const path = tree.confined(target);
  if (kindOf(path) === 'folder') return join(path, basename(file));
  if (/[\\/]$/.test(target.text) || kindOf(dirname(path)) !== 'folder') {
    throw new ComputationError(`the folder of ${quote(target.text, 200)} does not exist`);
  }
  return join(dirname(path), applyMask(basename(file), basename(path)));
}

/** `*.OLD` makes RUN.001 into RUN.OLD: in the stem and the extension, `?` keeps one character and `*` the rest. */
function applyMask(name: string, mask: string): string {
  if (!/[*?]/.test(mask) || mask === '*') return mask === '*' ? name : mask;
  const fill = (old: string, pattern: string): string =>
    pattern.replace(/\*.*|\?/g, (wild, at: number) =>
      wild === '?' ? (old[at] ?? '') : old.slice(at) + wild.slice(1).replace(/[*?]/g, ''),
    );
  const stem = fill(basename(name, extname(name)), basename(mask, extname(mask)));
  return stem + fill(extname(name), extname(mask)).replace(/^\.$/, '');
}
