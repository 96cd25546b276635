// docs/gallery.md and its pictures, from the records of runs.
import { join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import type { RunRecord } from '../../../packages/formats/src/index.ts';
import { table } from '../tables.ts';
import type { Runs } from './verification.ts';

const WIDTH = 720;
const QUALITY = 82;

/** By subject and pipeline: the step whose picture is shown. */
const SHOWN: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Meshes: { motor: 'section', lens: 'picture', well: 'beds', gyroid: 'picture' },
  Heat: { 'probe-array': 'picture', weld: 'pool', strap: 'picture', 'nafems-heat': 'picture' },
  Electromagnetics: {
    'motor-torque': 'picture',
    'magnetic-ball': 'field',
    'induction-heating': 'temperature',
    'microwave-heating': 'amplitude',
    pillbox: 'picture',
    dipole: 'picture',
  },
  'Solids, plates and shells': {
    'i-beam': 'picture',
    'thermal-stress': 'picture',
    'tuning-fork': 'mode',
    plate: 'moments',
    'shell-roof': 'picture',
    'edge-crack': 'path',
  },
  Shocks: { sod: 'chart', 'plate-impact': 'chart', sedov: 'density', 'rippled-plate': 'spikes' },
};

/** Each pipeline of the gallery, with its step. */
export const PICTURES = Object.values(SHOWN).flatMap((steps) => Object.entries(steps));

/** A small copy of a step's picture. In a sweep it is that of the middle case. */
export async function thumbnailOf({ steps }: RunRecord, id: string): Promise<Buffer> {
  const own = steps.filter((step) => step.id === id);
  const { dir, outputs } = own[own.length >> 1];
  const image = await loadImage(join(dir, outputs.find((name) => name.endsWith('.png')) ?? ''));
  const canvas = createCanvas(WIDTH, Math.round((WIDTH * image.height) / image.width));
  const pen = canvas.getContext('2d');
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.encode('webp', QUALITY);
}

function cellOf(pipeline: string, { title, steps }: RunRecord): string {
  const tools = [...new Set(steps.map(({ tool }) => tool))].join(' → ');
  return `![${title}](images/gallery/${pipeline}.webp)<br>[${title}](../pipelines/${pipeline}.yaml)<br>${tools}`;
}

export function galleryPage(runs: Runs): string {
  const sections = Object.entries(SHOWN).map(([subject, steps]) => {
    const cells = Object.keys(steps).map((name) => cellOf(name, runs.get(name) as RunRecord));
    const rows = cells.flatMap((cell, at) => (at % 2 === 0 ? [[cell, cells[at + 1] ?? '']] : []));
    return `## ${subject}\n\n<!-- prettier-ignore -->\n${table(['', ''], rows)}`;
  });
  return `# Gallery

Each picture is drawn by an example pipeline, which also checks its own numbers. To make one, with its
report, give its file to \`fieldline run\`. \`npm run docs:runs\` makes this page.

${sections.join('\n\n')}
`;
}
