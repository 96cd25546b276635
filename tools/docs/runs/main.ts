// npm run docs:runs: runs the example pipelines into out/, and writes the gallery and the verification
// page from what they give. It needs Gmsh.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { execaNode } from 'execa';
import { format, resolveConfig } from 'prettier';
import type { RunRecord } from '../../../packages/formats/src/index.ts';
import { CASES } from './cases.ts';
import { galleryPage, PICTURES, thumbnailOf } from './gallery.ts';
import { verificationPage } from './verification.ts';

const IMAGES = 'docs/images/gallery';

async function writePage(filepath: string, text: string): Promise<void> {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  console.log(`wrote ${filepath}`);
}

const runs = new Map<string, RunRecord>();
for (const [name] of [...Object.values(CASES).flat(), ...PICTURES]) {
  if (runs.has(name)) continue;
  console.log(`running ${name}`);
  const args = ['run', `pipelines/${name}.yaml`, '--json'];
  runs.set(name, JSON.parse((await execaNode('bin/fieldline.js', args)).stdout) as RunRecord);
}
rmSync(IMAGES, { recursive: true, force: true });
mkdirSync(IMAGES, { recursive: true });
for (const [name, step] of PICTURES) {
  writeFileSync(`${IMAGES}/${name}.webp`, await thumbnailOf(runs.get(name) as RunRecord, step));
}
await writePage('docs/gallery.md', galleryPage(runs));
await writePage('docs/verification.md', verificationPage(runs));
