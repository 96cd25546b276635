import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, quote, type Place } from '@fieldline/script';

export function isFile(path: string): boolean {
  return kindOf(path) === 'file';
}

export function kindOf(path: string): 'file' | 'folder' | 'other' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isDirectory()) return 'folder';
    return stats.isFile() ? 'file' : 'other';
  } catch {
    return undefined;
  }
}

/** The names in a folder, sorted; none if it cannot be read. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** One spelling for names that differ only in case, or in how an accent is encoded. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** Everything on disk whose path is `path` when letter case is ignored. */
export function matchIgnoringCase(path: string): string[] {
  const parent = dirname(path);
  if (parent === path) return [path];
  const folders = kindOf(parent) === 'folder' ? [parent] : matchIgnoringCase(parent);
  const wanted = foldName(basename(path));
  return folders.flatMap((folder) =>
    listFolder(folder)
      .filter((name) => foldName(name) === wanted)
      .map((name) => join(folder, name)),
  );
}

export interface Lookup {
  readonly found: string | undefined;
  /** The paths that were tried first, and would have been taken had they existed. */
  readonly absent: readonly string[];
}

/** Looks for any of `names` in each folder in turn: first as spelt, then ignoring case. */
export function lookUp(names: readonly string[], folders: readonly string[], at?: Place): Lookup {
  const absent: string[] = [];
  for (const folder of folders) {
    const paths = names.map((name) => resolve(folder, name.replaceAll('\\', '/')));
    const exact = paths.find(isFile);
    if (exact) return { found: spelledOnDisk(exact), absent };
    const loose = [...new Set(paths.flatMap(matchIgnoringCase))].filter(isFile);
    if (loose.length > 1) {
      const reason = `${quote(names[0])} could be ${loose.map(displayPath).join(' or ')}`;
      throw new InputError(reason, at, 'Spell the name with the letter case of the one you mean.');
    }
    if (loose.length === 1) return { found: loose[0], absent: [...absent, paths[0]] };
    absent.push(...paths);
  }
  return { found: undefined, absent };
}

/** Where the file system ignores case, `bar.min` opens BAR.MIN, whose outputs are named in capitals. */
function spelledOnDisk(path: string): string {
  const name = basename(path);
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  if (!isFile(join(dirname(path), other))) return path;
  const matches = matchIgnoringCase(path);
  return matches.length === 1 ? matches[0] : path;
}

/** The path from `folder`, with forward slashes, as our files record paths. */
export function portablePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path for a message: from the current folder if it is under it. */
export function displayPath(path: string): string {
  return isInside(process.cwd(), path) ? relative(process.cwd(), path) || '.' : path;
}
