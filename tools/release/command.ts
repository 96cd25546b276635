import { fileURLToPath } from 'node:url';
import { execaNode } from 'execa';

const CLI = fileURLToPath(new URL('../../bin/fieldline.js', import.meta.url));

/** What the built command prints. Rejects unless it exits 0. */
export async function printedBy(...args: string[]): Promise<string> {
  return (await execaNode(CLI, args)).stdout;
}
