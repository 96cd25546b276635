import { indicesWhere, pickRows } from '@fieldline/mesh';
import { briefPoint, counted, type Place } from '@fieldline/script';
import { ComputationError, requireMemory, type Progress } from '@fieldline/toolkit';
import type { Graph } from '../geometry/graph.ts';
import { modelAreas } from '../geometry/model-areas.ts';
import { cellOf, type Settings } from '../model.ts';
import { planeMesh, type PlaneMesh } from '../plane-mesh.ts';
import { improvePoorCells, smooth } from '../smoothing.ts';
import { triangulateBoundary, type Boundary } from './boundary.ts';
import { Front, type SizeAt } from './front.ts';
import { subdividePairs } from './quads.ts';
import { LEAST_ANGLE, refine } from './refine.ts';
import type { SizeSource } from './size-field.ts';
import { chooseSizes, type Sizing } from './sizing.ts';
import { relaxDegrees } from './swaps.ts';

const ATTEMPTS = 12;
const BYTES_PER_NODE = 600;
/** The sines of 35° and 30°. */
const [GOOD, FAIR] = [0.574, 0.5];

export interface UnstructuredMesh {
  readonly mesh: PlaneMesh;
  /** Round each corner that is too sharp for a good element: how far its effect reaches. */
  readonly sharpCorners: readonly { readonly corner: number; readonly reach: number }[];
}

/** No element is made smaller than `floor`. */
export async function unstructuredMesh(
  graph: Graph,
  settings: Settings & { place: Place },
  floor: number,
  progress: Progress,
): Promise<UnstructuredMesh> {
  const isQuads = settings.engine === 'Quads';
  const requireRoom = (nodes: number): void =>
    requireMemory(
      nodes * BYTES_PER_NODE,
      `about ${counted(Math.round(nodes), 'node')}`,
      settings.place,
    );
  requireRoom(fewestNodes(graph));
  const { boundary, sizing } = await meshBoundary(
    graph,
    settings,
    isQuads ? 2 : 1,
    floor,
    progress,
  );
  const { mesh: triangulation, cornerNodes, zoneSizes } = boundary;
  const sizeAt: SizeAt = (zone, x, y) => Math.min(zoneSizes[zone], sizing.field(x, y));
  const expected = expectedNodes(boundary, sizeAt);
  requireRoom(expected * (isQuads ? 4 : 1));
  await new Front(triangulation, sizeAt).advance(progress, expected);
  await progress('improving');
  const never = (): boolean => false;
  const cycles = Math.ceil(settings.smooth / 5);
  if (cycles > 0) {
    relaxDegrees(triangulation);
    smooth(insideOf(graph, boundary), { cycles, goodEnough: FAIR, slides: never });
    triangulation.legalizeAll();
  }
  const sharpCorners = sizing.angles.flatMap((angle, corner) =>
    angle < LEAST_ANGLE ? [{ corner, reach: 2 * Math.max(...sizing.shells[corner]) }] : [],
  );
  const tips = sharpCorners.flatMap(({ corner }) =>
    graph.corners[corner].ends.map((end) => {
      const chain = boundary.chains[end >> 1];
      return (end & 1 ? [...chain].reverse() : chain).slice(0, sizing.shells[corner].length + 1);
    }),
  );
  refine(triangulation, {
    graph,
    cornerNodes,
    sharp: new Set(tips.flatMap((nodes) => nodes.slice(0, -1))),
    tips: new Set(tips.flat()),
    sizeAt,
    floor,
  });
  const triangles = insideOf(graph, boundary);
  smooth(triangles, { cycles, goodEnough: GOOD, slides: never });
  improvePoorCells(triangles, FAIR, never);
  if (!isQuads) return { mesh: triangles, sharpCorners };
  await progress('making quadrilaterals');
  const quads = subdividePairs(triangles);
  smooth(quads, { cycles: settings.smooth, goodEnough: 0.7, slides: never });
  improvePoorCells(quads, 0.55, never);
  return { mesh: quads, sharpCorners };
}

async function meshBoundary(
  graph: Graph,
  settings: Settings,
  factor: number,
  floor: number,
  progress: Progress,
): Promise<{ boundary: Boundary; sizing: Sizing }> {
  let clashes: SizeSource[] = [];
  for (let attempt = 0; ; attempt++) {
    await progress('dividing boundaries');
    const sizing = chooseSizes(graph, settings, factor, floor, clashes);
    const boundary = triangulateBoundary(graph, sizing);
    if (boundary.clashes.length === 0) return { boundary, sizing };
    if (attempt === ATTEMPTS) {
      throw new ComputationError(
        `boundaries run too close to be told apart near ${briefPoint(boundary.clashes[0].point)}`,
        'Move them apart, or raise Tolerance to join them.',
      );
    }
    clashes = clashes.concat(boundary.clashes);
  }
}

/** With the largest elements that the script allows in each region. */
function fewestNodes(graph: Graph): number {
  const largest = Math.min(...graph.frame.zones.map((axis) => Math.max(...axis.map(cellOf))));
  return modelAreas(graph).reduce(
    (sum, area, at) => sum + area / Math.min(largest, graph.regions[at].size ?? Infinity) ** 2,
    0,
  );
}

/** Roughly, from the size at the centre of each triangle between the boundary's nodes. */
function expectedNodes({ mesh }: Boundary, sizeAt: SizeAt): number {
  let nodes = mesh.nodeCount;
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    if (mesh.zone[triangle] < 0) continue;
    const [a, b, c] = mesh.corner.subarray(3 * triangle, 3 * triangle + 3);
    const size = sizeAt(
      mesh.zone[triangle],
      (mesh.x[a] + mesh.x[b] + mesh.x[c]) / 3,
      (mesh.y[a] + mesh.y[b] + mesh.y[c]) / 3,
    );
    nodes += mesh.side(a, b, mesh.x[c], mesh.y[c]) / (Math.sqrt(3) * size * size);
  }
  return nodes;
}

/** The triangles inside the regions. The positions of the nodes stay shared with the triangulation. */
function insideOf(graph: Graph, { mesh, cornerNodes }: Boundary): PlaneMesh {
  const count = mesh.nodeCount;
  const nodes = {
    x: mesh.x.subarray(0, count),
    y: mesh.y.subarray(0, count),
    anchor: mesh.anchor.subarray(0, count),
    along: mesh.along.subarray(0, count),
  };
  const inside = indicesWhere(mesh.triangleCount, (triangle) => mesh.zone[triangle] >= 0);
  return planeMesh(graph, nodes, cornerNodes, pickRows(mesh.corner, 3, inside), 3);
}
