// What the build needs of the root's package.json.
import { readFileSync } from 'node:fs';

const { dependencies, exports } = JSON.parse(readFileSync('package.json', 'utf8')) as Record<
  'dependencies' | 'exports',
  Record<string, unknown>
>;

/** The packages that are installed beside ours, and so are not bundled. */
export const INSTALLED = Object.keys(dependencies);

/** Each NAME of `fieldline/NAME`, whose source is src/NAME.ts. */
export const LIBRARIES = Object.keys(exports).flatMap(
  (path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? [],
);
