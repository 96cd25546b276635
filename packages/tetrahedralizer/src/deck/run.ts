import { formatNamed } from '@fieldline/formats/meshes';
import { InputError, quote } from '@fieldline/script';
import { displayPath, writeMesh, type Job } from '@fieldline/toolkit';
import { regionsAtNodes } from '../node-kinds.ts';
import { hasVoronoi } from '../output.ts';
import { reportMesh, reportVoronoi } from '../report.ts';
import { voronoiOf } from '../voronoi.ts';
import { finishedMesh } from './finish.ts';
import { parseDeck, type Step } from './parse.ts';
import { Deck } from './state.ts';

/** A larger error in the volume of a material gives a warning. */
const VOLUME_TOLERANCE = 0.05;

/** Runs every command, then reports and writes the current mesh object. */
export async function runDeck(job: Job, formatName: string): Promise<void> {
  const steps = parseDeck(job);
  if (job.options.check) return;
  const deck = new Deck(job);
  const { listing } = deck;
  listing.section('Commands, with the points and cells after each');
  for (const step of steps) await runStep(deck, step);
  reportVolumeErrors(deck);
  const mesh = finishedMesh(deck, deck.current);
  if (mesh.points.length === 0) {
    const place = { file: displayPath(job.input) };
    if (job.outputs.names().length === 0) throw new InputError('the deck makes no points', place);
    return listing.write(job, '.tls');
  }
  const failure = reportMesh(job, listing, mesh);
  if (hasVoronoi(mesh) && !failure) {
    const { shared } = regionsAtNodes(mesh);
    job.metrics.interfaceNodes = shared.size;
    job.metrics.childNodes = [...shared.values()].reduce((sum, { length }) => sum + length, 0);
    reportVoronoi(job, listing, voronoiOf(mesh));
  }
  writeMesh(job, formatNamed(formatName), mesh);
  listing.write(job, '.tls');
  if (failure) throw failure;
}

async function runStep(deck: Deck, { place, run }: Step): Promise<void> {
  await deck.job.progress(`line ${place.line}`);
  await run(deck);
  const object = deck.objects.get(deck.currentName);
  const counts = [object?.liveNodes().length ?? 0, object?.mesh.cellRegion.length ?? 0];
  deck.listing.line(
    `${counts.map((count) => `${count}`.padStart(9)).join('')}  ${place.text?.trim()}`,
  );
  const broken = object?.mesh.nodeFields.find(({ values }) => values.some(Number.isNaN));
  if (!broken) return;
  throw new InputError(
    `after this, the field ${quote(broken.name)} has values that are not numbers`,
    place,
    'Interpolation by log needs values above 0; asinh takes any.',
  );
}

function reportVolumeErrors({ job, geometry, volumeErrors }: Deck): void {
  const names = [...geometry.materials.keys()];
  for (const { errors, place } of volumeErrors.values()) {
    for (const [material, error] of errors) {
      job.metrics.maxVolumeError = Math.max(job.metrics.maxVolumeError ?? 0, Math.abs(error));
      if (Math.abs(error) <= VOLUME_TOLERANCE) continue;
      const size = `about ${Math.round(100 * Math.abs(error))}% too ${error < 0 ? 'small' : 'large'}`;
      job.warn(
        `the material ${names[material - 1]} is ${size} in the mesh; its curved border needs more points`,
        place,
      );
    }
  }
}
