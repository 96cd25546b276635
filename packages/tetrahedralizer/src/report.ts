// The metrics and the listing of a finished mesh.
import { elementCount, meshDimension, regionMeasures, type Mesh } from '@fieldline/mesh';
import { brief, briefPoint, counted } from '@fieldline/script';
import { ComputationError, reportRegions, type Job, type Listing } from '@fieldline/toolkit';
import { isSimplicial, simplicesOf } from './edit/cells.ts';
import { nodeCountOf } from './edit/nodes.ts';
import { ANGLE_CLASSES, qualityOf } from './quality.ts';
import { negativeCouplings, type Voronoi } from './voronoi.ts';

/** Gives the failure to end with, once the mesh is written, if it has inverted tetrahedra. */
export function reportMesh(job: Job, listing: Listing, mesh: Mesh): ComputationError | undefined {
  const dimension = meshDimension(mesh);
  job.metrics.nodes = nodeCountOf(mesh);
  if (dimension < 3 || !isSimplicial(mesh)) {
    job.metrics.elements = elementCount(mesh);
    if (dimension > 0)
      reportRegions(job, listing, dimension, regionMeasures(mesh), mesh.regionNames);
    return undefined;
  }
  const { nodes, regions } = simplicesOf(mesh, 3);
  const quality = qualityOf(mesh.points, nodes, regions);
  const { inverted, worstAt, histogram } = quality;
  Object.assign(job.metrics, {
    elements: regions.length,
    invertedElements: inverted,
    minDihedralAngle: quality.leastAngle,
    maxDihedralAngle: quality.greatestAngle,
    worstElementX: worstAt[0],
    worstElementY: worstAt[1],
    worstElementZ: worstAt[2],
  });
  reportRegions(job, listing, 3, quality.regionVolumes, mesh.regionNames);
  listing.section('Dihedral angles');
  listing.table([
    ['Degrees', 'Count'],
    ...ANGLE_CLASSES.map((to, at) => [
      `${ANGLE_CLASSES[at - 1] ?? 0} to ${to}`,
      `${histogram[at]}`,
    ]),
  ]);
  if (inverted === 0) return undefined;
  return new ComputationError(
    `the mesh has ${counted(inverted, 'inverted element')}; the first is at ${briefPoint(worstAt)}`,
    'The cell there is flat, or too warped to divide. Mend it, or use smaller cells.',
  );
}

const LISTED = 20;

export function reportVoronoi(job: Job, listing: Listing, voronoi: Voronoi): void {
  const { volumes, ends, couplings } = voronoi;
  const negatives = negativeCouplings(voronoi).sort((a, b) => couplings[a] - couplings[b]);
  Object.assign(job.metrics, {
    negativeCouplings: negatives.length,
    minCoupling: couplings.reduce((least, value) => Math.min(least, value)),
    voronoiVolume: volumes.reduce((sum, value) => sum + value),
    minVoronoiVolume: volumes.reduce((least, value) => Math.min(least, value)),
  });
  if (negatives.length === 0) return;
  listing.section(`Negative couplings: the worst of ${negatives.length}`);
  listing.table([
    ['Node', 'Node', 'Area/length'],
    ...Array.from(negatives.subarray(0, LISTED), (edge) => [
      `${ends[2 * edge] + 1}`,
      `${ends[2 * edge + 1] + 1}`,
      brief(couplings[edge], 4),
    ]),
  ]);
}

/** For when the couplings are written for a solver. */
export function doubtOf(voronoi: Voronoi): string | undefined {
  const count = negativeCouplings(voronoi).length;
  return count === 0
    ? undefined
    : `the mesh has ${counted(count, 'negative coupling')}, with which a finite-volume solution may overshoot`;
}
