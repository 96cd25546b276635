// What the tool does with a mesh or a table of points.
import { formatNamed } from '@fieldline/formats/meshes';
import { extentOf, firstCoincident, meshDimension, type Mesh } from '@fieldline/mesh';
import { counted, InputError, type Place } from '@fieldline/script';
import {
  displayPath,
  findForFlag,
  Listing,
  readMeshFile,
  writeMesh,
  writeUnlessInput,
  type Job,
} from '@fieldline/toolkit';
import { connectPoints, requireRoomFor } from './delaunay/points.ts';
import { reconnect } from './delaunay/reconnect.ts';
import { extrude } from './edit/extrude.ts';
import { nodeCountOf, usedNodes, withoutUnusedNodes } from './edit/nodes.ts';
import { promote } from './edit/order.ts';
import { weld } from './edit/weld.ts';
import { storFile, zoneFiles } from './output.ts';
import { doubtOf, reportMesh, reportVoronoi } from './report.ts';
import type { Settings } from './settings.ts';
import { linearOf, splitChecked } from './split/checked.ts';
import { voronoiOf } from './voronoi.ts';

/** Of the size of the mesh: nodes this close were probably meant to be one. */
const SUSPICIOUS = 1e-9;

export async function runOnMesh(job: Job, given: Mesh, settings: Settings): Promise<void> {
  const place = { file: displayPath(job.input) };
  let mesh = await tetrahedraOf(job, given, settings, place);
  if (settings.embed !== undefined) mesh = await withGuest(job, mesh, settings.embed);
  if (settings.reconnect) mesh = await reconnect(mesh, true, job.progress);
  await job.progress('measuring');
  const listing = new Listing();
  const failure = reportMesh(job, listing, mesh);
  const format = formatNamed(settings.to ?? 'vtu');
  if (!failure && (settings.voronoi || settings.reconnect || format.name === 'fehm')) {
    const voronoi = voronoiOf(mesh);
    reportVoronoi(job, listing, voronoi);
    const doubt = doubtOf(voronoi);
    if (doubt) job.warn(doubt);
    const files = { ...storFile(voronoi), ...zoneFiles(mesh, voronoi) };
    for (const [end, chunks] of settings.voronoi || format.name === 'fehm'
      ? Object.entries(files)
      : [])
      writeUnlessInput(job, job.prefix + job.extension(end), chunks);
  }
  if (settings.quadratic) mesh = promote(mesh);
  job.metrics.nodes = nodeCountOf(mesh);
  await job.progress('writing');
  writeMesh(job, format, mesh);
  listing.write(job, '.tls');
  if (failure) throw failure;
}

async function withGuest(job: Job, host: Mesh, name: string): Promise<Mesh> {
  const path = findForFlag(job, 'embed', 'mesh', [name]);
  const place = { file: displayPath(path) };
  const guest = linearOf(await readMeshFile(job, path), job.warn, place);
  if (meshDimension(guest) < 3) throw new InputError('this mesh has no solid cells', place);
  return (await import('./embed/embed.ts')).embed(host, guest, job.progress, place);
}

async function tetrahedraOf(
  job: Job,
  given: Mesh,
  settings: Settings,
  place: Place,
): Promise<Mesh> {
  const { extrude: height, layers = 1, split = 6 } = settings;
  let mesh = given;
  if (settings.weld !== undefined) {
    mesh = weld(mesh, settings.weld);
    job.metrics.mergedNodes = nodeCountOf(given) - nodeCountOf(mesh);
  }
  const dimension = meshDimension(mesh);
  if (height !== undefined ? dimension !== 2 : dimension === 1 || dimension === 2) {
    const hint = dimension === 2 ? 'Give it a thickness with --extrude.' : undefined;
    const need =
      height === undefined ? 'has no solid cells' : 'is not two-dimensional, as --extrude needs';
    throw new InputError(`this mesh ${need}`, place, hint);
  }
  if (dimension === 0) return connectPoints(mesh, job.progress, job.warn, place);
  if (settings.weld === undefined) warnOfSeams(job, mesh, place);
  if (height !== undefined) {
    requireRoomFor(nodeCountOf(mesh) * (layers + 1), place);
    mesh = extrude(withoutUnusedNodes(linearOf(mesh, job.warn, place)), height, layers);
  }
  await job.progress('splitting');
  const tetrahedra = splitChecked(mesh, split, job.warn, place);
  return settings.voronoi || settings.reconnect ? withoutUnusedNodes(tetrahedra) : tetrahedra;
}

function warnOfSeams(job: Job, mesh: Mesh, place: Place): void {
  const isUsed = usedNodes(mesh);
  const firsts = firstCoincident(mesh.points, SUSPICIOUS * extentOf(mesh.points));
  const count = firsts.filter(
    (first, node) => first !== node && isUsed[node] & isUsed[first],
  ).length;
  if (count > 0)
    job.warn(
      `${counted(count, 'node')} coincide with others; --weld joins the blocks there`,
      place,
    );
}
