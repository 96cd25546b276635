// npm run freeze: runs test/released/VERSION/scripts, and keeps what it writes, and the public surface,
// for test/released.long.test.ts to hold later releases to.
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeJson, type RunRecord } from '../../packages/formats/src/index.ts';
import { VERSION } from '../../packages/toolkit/src/index.ts';
import { printedBy } from './command.ts';
import { contentsOf, type Contents } from './contents.ts';
import { publicSurface } from './surface.ts';

/** The runner's own state, and what is only for people to read. */
const NOT_KEPT = /\.fieldline$|\.(?:log|html|\wls)$/;

const folder = `test/released/${VERSION}`;
const results = `${folder}/results`;
if (existsSync(results))
  throw new Error(`${VERSION} is frozen already, and its files never change`);

const scratch = mkdtempSync(join(tmpdir(), 'fieldline-'));
const made = join(scratch, 'results');
cpSync(`${folder}/scripts`, join(scratch, 'scripts'), { recursive: true });
const run = await printedBy(
  'run',
  join(scratch, 'scripts/pipeline.yaml'),
  '--out-dir',
  made,
  '--json',
);
cpSync(made, results, { recursive: true, filter: (path) => !NOT_KEPT.test(path) });

const contents: Record<string, Contents> = {};
for (const { id, outputs } of (JSON.parse(run) as RunRecord).steps) {
  for (const name of outputs.filter((each) => !NOT_KEPT.test(each) && !each.endsWith('.json'))) {
    await contentsOf(`${results}/${id}/${name}`, scratch).then(
      (found) => (contents[`${id}/${name}`] = found),
      () => console.log(`${id}/${name} is no mesh, so only a later step can check it`),
    );
  }
}
writeFileSync(`${folder}/contents.json`, writeJson(contents));
writeFileSync(`${folder}/surface.txt`, `${(await publicSurface()).join('\n')}\n`);
rmSync(scratch, { recursive: true });
