import { writeMou } from '@fieldline/formats';
import { writeVtu } from '@fieldline/formats/vtu';
import { gap2 } from '@fieldline/mesh';
import { brief, briefPoint, counted, InputError } from '@fieldline/script';
import { ComputationError, Listing, requireMemory, type Job } from '@fieldline/toolkit';
import { gridOf, unstructuredOf } from './export.ts';
import { frameOf, type Frame } from './geometry/frame.ts';
import { buildGraph, type Graph, type Tolerances } from './geometry/graph.ts';
import { applyImage } from './image/apply.ts';
import { labelMesh, type Labels } from './labels.ts';
import { cellOf, type ImageSection, type PlaneScript, type Region } from './model.ts';
import { cellArea, cellCentre, type PlaneMesh } from './plane-mesh.ts';
import { applyRepair } from './repairs.ts';
import { listRegions, meshMetrics, warnOfDoubts } from './results.ts';
import { structuredMesh } from './structured/engine.ts';
import { surveyMesh, type Survey } from './survey.ts';
import { unstructuredMesh } from './unstructured/engine.ts';

const STRUCTURED_BYTES_PER_NODE = 240;
/** As shares of the box's diagonal: what numbers of five digits miss by, and the least tolerance. */
const [ROUNDING, FINEST] = [2e-5, 1e-8];

export function tolerancesOf(
  { tolerance, engine }: PlaneScript,
  { zones, box }: Frame,
  regions: readonly Region[],
): Tolerances {
  const diagonal = gap2(box.min, box.max);
  const asked = regions.flatMap(({ size, vectors }) => [
    size,
    ...vectors.map(({ spacing }) => spacing?.size),
  ]);
  const sizes = [...zones.flat().map(cellOf), ...(engine === 'Structured' ? [] : asked)];
  const closing = Math.max(
    FINEST * diagonal,
    tolerance ??
      0.01 * sizes.reduce<number>((least, size) => Math.min(least, size ?? Infinity), Infinity),
  );
  // An unstructured mesh can follow a gap of any width, so it joins no more than it is told to.
  return {
    closing,
    merging:
      engine === 'Structured' || tolerance ? closing : Math.min(closing, ROUNDING * diagonal),
  };
}

/** Checks all that can be checked without meshing. */
export function prepare(
  script: PlaneScript,
  regions: readonly Region[],
): { graph: Graph; tolerances: Tolerances } {
  const frame = frameOf(script);
  const isStructured = script.engine === 'Structured';
  const [columns, rows] = script.zones.map((zones) =>
    zones.reduce((sum, { cells }) => sum + cells, 1),
  );
  if (isStructured)
    requireMemory(
      columns * rows * STRUCTURED_BYTES_PER_NODE,
      `${columns} × ${rows} nodes`,
      script.place,
    );
  const tolerances = tolerancesOf(script, frame, regions);
  return {
    graph: buildGraph(regions, frame, tolerances, isStructured ? script.place : undefined),
    tolerances,
  };
}

export async function generate(
  job: Job,
  script: PlaneScript,
  sections: readonly (Region | ImageSection)[],
): Promise<void> {
  const { graph, tolerances } = prepare(
    script,
    sections.filter((section) => section.kind === 'region'),
  );
  const built = await (script.engine === 'Structured'
    ? structuredMesh(graph, script, job.progress)
    : unstructuredMesh(graph, script, tolerances.merging / 2, job.progress));
  const { mesh } = built;
  leaveFrame(mesh);
  await job.progress('assigning regions');
  const listing = new Listing();
  const labels = labelMesh(
    mesh,
    sections,
    (image, sofar) => applyImage(image, mesh, sofar, job, listing),
    job.warn,
  );
  for (const repair of script.repairs) applyRepair(repair, mesh, labels);
  const isAsDrawn = script.repairs.length === 0 && sections.length === graph.regions.length;
  const survey = surveyMesh(
    mesh,
    labels,
    'sharpCorners' in built ? built.sharpCorners : [],
    isAsDrawn,
  );
  if (survey.elements === 0)
    throw new InputError('the Repair section leaves no element', script.repairs[0].place);
  warnOfDoubts(survey, script.engine, job.warn);
  await job.progress('writing');
  if ('kMax' in built) {
    requireDigits(mesh, labels, survey, script);
    Object.assign(job.metrics, { nodesX: built.kMax, nodesY: built.lMax, nodes: mesh.x.length });
    job.write('.mou', writeMou(gridOf(built, labels)));
  } else {
    const {
      mesh: whole,
      bandwidths: [unsortedBandwidth, bandwidth],
    } = unstructuredOf(mesh, labels);
    Object.assign(job.metrics, { nodes: whole.points.length / 3, bandwidth, unsortedBandwidth });
    job.write('.vtu', writeVtu(whole));
  }
  Object.assign(job.metrics, meshMetrics(survey, script.engine));
  listing.section(`Engine ${script.engine}, Tolerance ${brief(tolerances.closing, 3)}`);
  listing.table(
    Object.entries(job.metrics).flatMap(([name, value]) =>
      name.startsWith('region') ? [] : [[name, brief(value, 7)]],
    ),
  );
  listRegions(listing, survey, graph, labels);
  listing.write(job, '.mls');
  if (survey.inverted === 0) return;
  throw new ComputationError(
    `the mesh has ${counted(survey.inverted, 'inverted element')}; the worst is at ${briefPoint(survey.worst.at)}`,
    'Turn AutoCorrect on, use smaller cells there, or check the Repair section.',
  );
}

function leaveFrame({ x, y, graph: { frame } }: PlaneMesh): void {
  for (let node = 0; node < x.length && frame.isPolar; node++)
    [x[node], y[node]] = frame.back([x[node], y[node]]);
}

/** A .MOU file keeps seven digits, and rounding to them must not change any element much. */
function requireDigits(
  mesh: PlaneMesh,
  { cellRegion }: Labels,
  { shortestEdge, worst, inverted }: Survey,
  { place }: PlaneScript,
): void {
  const furthest = Math.max(
    ...[mesh.x, mesh.y].map((values) =>
      values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    ),
  );
  if (inverted > 0 || shortestEdge * worst.quality > 1e-5 * furthest) return;
  const [x, y] = [mesh.x, mesh.y].map((values) =>
    values.map((value) => Number(value.toPrecision(7))),
  );
  const rounded = { ...mesh, x, y };
  const bad = cellRegion.findIndex(
    (region, cell) =>
      region > 0 && !(Math.abs(cellArea(rounded, cell) / cellArea(mesh, cell) - 1) < 0.2),
  );
  if (bad < 0) return;
  throw new InputError(
    `a .MOU file keeps 7 digits, too few for the element at ${briefPoint(cellCentre(mesh, bad))}`,
    place,
    'Move the model nearer to the origin, or use Engine Triangles.',
  );
}
