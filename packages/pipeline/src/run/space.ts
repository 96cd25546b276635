import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { WriteError, writeDraft } from '@fieldline/toolkit';

/** More than a file system keeps in a file's own record. */
const PROBE = new Uint8Array(8192);

/**
 * Why nothing more can be written in a folder, if that is so. A tool on a full disk may have no
 * way to say it, and one that ignores a failed write exits 0 with its outputs cut short.
 */
export function whyNoSpace(folder: string): string | undefined {
  try {
    rmSync(writeDraft(join(folder, 'space'), [PROBE]), { force: true });
    return undefined;
  } catch (error) {
    return error instanceof WriteError && error.why.includes('disk') ? error.why : undefined;
  }
}
