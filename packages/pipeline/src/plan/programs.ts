import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { InputError, quote, type Place } from '@fieldline/script';
import { isFile } from '@fieldline/toolkit';

const programsOnPath = new Map<string, string>();

/** The executable that a command starts with: a path from `folder`, or a name on the PATH. */
export function findProgram(
  name: string | undefined,
  folder: string,
  place: Place,
  consulted: (path: string) => void,
): string {
  if (!name) throw new InputError('the command must start with the name of a program', place);
  if (/[\\/]/.test(name)) {
    const path = resolve(folder, name.replaceAll('\\', '/'));
    const found = withEndings(path).find(isExecutable);
    consulted(found ?? path);
    if (found) return found;
    throw new InputError(
      `${quote(name)} ${isFile(path) ? 'is not executable' : 'does not exist'}`,
      place,
    );
  }
  const key = `${process.env.PATH}\n${name}`;
  const found = programsOnPath.get(key) ?? searchPath(name);
  if (found) {
    programsOnPath.set(key, found);
    return found;
  }
  const hint = /\s/.test(name)
    ? 'No shell reads the command: make each argument an item of the list.'
    : `Install it, or give its path, as in ./${name}`;
  throw new InputError(`the program ${quote(name)} is not on the PATH`, place, hint);
}

export function searchPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => withEndings(resolve(folder.replace(/^"(.*)"$/, '$1'), name)))
    .find(isExecutable);
}

/** On Windows `gmsh` means gmsh.exe or gmsh.cmd, before any file with the bare name. */
function withEndings(path: string): string[] {
  const endings = process.platform === 'win32' ? (process.env.PATHEXT ?? '.EXE').split(';') : [];
  return [...endings, ''].map((ending) => path + ending);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}
