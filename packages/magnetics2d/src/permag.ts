import { curlIn, EMPTY_SPACE, writePou, type GridLayout } from '@fieldline/formats/magnetics';
import { brief, ScriptReader, type Warn } from '@fieldline/script';
import { Listing, scriptOf, type Job, type Tool } from '@fieldline/toolkit';
import type { MagneticScript } from './model.ts';
import { report, watched } from './run.ts';
import { PERMAG_LANGUAGE } from './script/permag-commands.ts';
import { readMagneticScript } from './script/read.ts';
import { edgeNodes, importedFlux } from './setup/imports.ts';
import { Materials } from './setup/materials.ts';
import { loadMesh, type MagneticMesh } from './setup/mesh.ts';
import { requireReference, setUp, type Problem } from './setup/problem.ts';
import { componentsFor, reluctivity, VACUUM } from './solve/laws.ts';
import { solveStatic } from './solve/newton.ts';

export const PERMAG: Tool = {
  name: 'permag',
  extensions: ['.pin'],
  async run(job) {
    const reader = new ScriptReader(scriptOf(job), job.parameters, job.warn);
    const script = readMagneticScript(reader, PERMAG_LANGUAGE);
    const materials = new Materials(job, script);
    if (job.options.check) return;
    await job.progress('reading the mesh');
    const mesh = await loadMesh(job, script);
    const problem = setUp(mesh, script, materials, job.warn);
    const grid = await fixBoundary(job, script, problem, mesh.grid);
    requireReference(problem, script, 'VecPot', job.warn);
    const added = await superposed(job, script, problem);
    const tolerance = Math.max(1e-10, Math.min(1e-7, script.tolerance ?? 1));
    const outcome = await watched(job, script, tolerance, (stopping) =>
      solveStatic(problem, script.gammaTarget, stopping),
    );
    const [flux] = outcome.flux;
    const permeability = permeabilityOf(problem, flux, mesh, job.warn);
    added?.forEach((value, node) => (flux[node] += value));
    const listing = new Listing();
    materials.list(listing);
    await report(job, script, {
      solution: { ...problem, unitsPerMetre: script.unitsPerMetre, flux: [flux], permeability },
      outcome,
      grid,
      listing,
      extensions: ['.pou', '.pls'],
      write: writePou,
    });
  },
};

/** Applies `Set Boundary`. In the grid that it returns, those nodes are a new fixed region. */
async function fixBoundary(
  job: Job,
  script: MagneticScript,
  { triangles, fixed, given, regions }: Problem,
  grid: GridLayout | undefined,
): Promise<GridLayout | undefined> {
  if (!script.boundary) return grid;
  const nodes = edgeNodes(triangles).filter((node) => !fixed[node]);
  if (nodes.length === 0)
    job.warn('VecPot fixes the whole edge, so this has no effect', script.boundary.file.place);
  const values = await importedFlux(job, script, script.boundary, triangles, nodes);
  for (const node of nodes) [fixed[node], given[0][node]] = [1, values[node]];
  if (!grid) return undefined;
  const highest = grid.nodeRegion.reduce((a, b) => Math.max(a, b), Math.max(...regions.keys()));
  const nodeRegion = grid.nodeRegion.slice();
  for (const node of nodes) nodeRegion[node] = highest + 1;
  regions.set(highest + 1, { ...EMPTY_SPACE, potential: [0, 0] });
  return { ...grid, nodeRegion };
}

async function superposed(
  job: Job,
  script: MagneticScript,
  { triangles, materials }: Problem,
): Promise<Float64Array | undefined> {
  const { superposition } = script;
  if (!superposition) return undefined;
  if ([...materials.values()].some(({ isLinear }) => !isLinear))
    job.warn('fields do not add where a material is not linear', superposition.file.place);
  return importedFlux(job, script, superposition, triangles, new Set(triangles.nodes));
}

/** A magnet's corners are always driven back; more than this share of its area deserves a word. */
const REVERSED_SHARE = 0.01;

/** By cell, along each axis. Warns of fields that are beyond a material's curve. */
function permeabilityOf(
  { triangles, materials }: Problem,
  flux: Float64Array,
  { members }: MagneticMesh,
  warn: Warn,
): [Float64Array, Float64Array] {
  const { count, region, nodes, curlX, curlY, area, regionArea } = triangles;
  const [first, second] = [new Float64Array(count), new Float64Array(count)];
  const beyond = new Map<number, { area: number; peak: number; limit: number }>();
  const reversed = new Map<number, number>();
  for (let cell = 0; cell < count; cell++) {
    const number = region[cell];
    const material = materials.get(number) ?? VACUUM;
    const { laws, limits, coercivity, isLinear } = material;
    const parts = isLinear
      ? [1, 1]
      : componentsFor(material, curlIn(nodes, curlX, flux, cell), curlIn(nodes, curlY, flux, cell));
    first[cell] = 1 / reluctivity(laws[0], parts[0]);
    second[cell] = laws[1] ? 1 / reluctivity(laws[1], parts[1]) : first[cell];
    if (coercivity > 0 && parts[0] < 0)
      reversed.set(number, (reversed.get(number) ?? 0) + area[cell]);
    const axis = limits.findIndex((limit, at) => Math.abs(parts[at]) > limit);
    if (axis < 0) continue;
    const own = beyond.get(number) ?? { area: 0, peak: 0, limit: limits[axis] };
    own.area += area[cell];
    own.peak = Math.max(own.peak, Math.abs(parts[axis]));
    beyond.set(number, own);
  }
  const say = (number: number, part: number, what: string): void => {
    const percent = brief((100 * part) / (regionArea.get(number) ?? 1), 2);
    warn(`in ${percent}% of region ${number}, ${what}`, members.get(number)?.spec.material?.place);
  };
  for (const [number, { area: part, peak, limit }] of beyond)
    say(
      number,
      part,
      `B is off the table, which ends at ${brief(limit)} T. It reaches ${brief(peak, 3)} T`,
    );
  for (const [number, part] of reversed) {
    if (part > REVERSED_SHARE * (regionArea.get(number) ?? 0))
      say(number, part, 'B is driven against the magnet, past the end of its curve');
  }
  return [first, second];
}
