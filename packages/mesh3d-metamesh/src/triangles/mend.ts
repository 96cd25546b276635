import {
  boundsOfPoints,
  BoxTree,
  distance,
  enclosure,
  simplexBoxes,
  type Bounds,
  type TriangleMesh,
} from '@fieldline/mesh';
import { briefPoint, InputError } from '@fieldline/script';
import { edgeRings, looseEdges, openEdges } from './edges.ts';
import { coverHoles, type Hole } from './holes.ts';
import { dissenters, flip, shellsOf, surveyShell } from './orient.ts';
import {
  splitAtJunctions,
  weldEqualPoints,
  weldLooseEnds,
  withoutLooseSlivers,
  withoutRepeats,
} from './weld.ts';
import { lineCaster, type CastLine } from './winding.ts';

/** As shares of the diagonal: how far apart the two sides of a seam may be, tried in turn. */
const SEAM_TOLERANCES = [1e-6, 1e-5, 1e-4];
const SLIVER_HEIGHT = 1e-7;
const NUDGE = 1e-9;

/** A closed surface that faces outward, and what it took to make it so. */
export interface MendedSurface {
  readonly file: string;
  readonly mesh: TriangleMesh;
  readonly rings: Int32Array;
  readonly tree: BoxTree;
  readonly cast: CastLine;
  readonly bounds: Bounds;
  readonly measures: ReturnType<typeof enclosure>;
  /** If so, `measures` count what the bodies share twice. */
  readonly overlaps: boolean;
  readonly facets: number;
  readonly shells: number;
  readonly repairs: { readonly dropped: number; readonly seams: number; readonly flipped: number };
  /** These have been covered. */
  readonly holes: readonly Hole[];
  readonly doubts: readonly string[];
}

export function mendSurface(raw: TriangleMesh, file: string): MendedSurface {
  const bounds = boundsOfPoints(raw.points);
  const size = distance(bounds.min, bounds.max);
  const stitched = stitch(weldEqualPoints(raw), size, raw);
  let { mesh, rings } = stitched;
  if (mesh.triangles.length === 0) throw new InputError('no facet has any area', { file });
  const turned = dissenters(mesh, rings);
  for (const triangle of turned) flip(mesh, triangle);
  if (turned.length > 0) rings = edgeRings(mesh);
  const open = openEdges(mesh, rings);
  const covered = open.length > 0 ? coverHoles(mesh, open) : { mesh, holes: [] };
  if (open.length > 0) [mesh, rings] = [covered.mesh, edgeRings(covered.mesh)];
  const tree = new BoxTree(simplexBoxes(mesh.points, mesh.triangles, 3, 2 * NUDGE * size));
  const cast = lineCaster(mesh, tree, NUDGE * size);
  const shells = shellsOf(rings).map((shell) => ({
    shell,
    ...surveyShell(mesh, shell, cast, 1e-6 * size),
  }));
  const wrong = shells.filter(({ state }) => state === 'reversed' || state === 'nested');
  const reversed = wrong.flatMap(({ shell }) => shell);
  for (const triangle of reversed) flip(mesh, triangle);
  const once = new Set(turned);
  const flippedTwice = reversed.filter((triangle) => once.has(triangle)).length;
  const measures = enclosure(mesh);
  if (covered.holes.length === 0 && !(measures.volume > 1e-12 * size ** 3)) {
    throw new InputError('the surface encloses no volume', { file });
  }
  return {
    file,
    mesh,
    rings: reversed.length > 0 ? edgeRings(mesh) : rings,
    tree,
    cast,
    bounds,
    measures,
    overlaps: shells.some(({ state }) => state === 'overlapping'),
    facets: raw.triangles.length / 3,
    shells: shells.length,
    repairs: {
      dropped: stitched.dropped,
      seams: stitched.seams,
      flipped: turned.length + reversed.length - 2 * flippedTwice,
    },
    holes: covered.holes,
    doubts: shells
      .filter(({ state }) => state === 'nested')
      .slice(0, 5)
      .map(
        ({ sample }) =>
          `the body at ${briefPoint(sample)} lies wholly inside another, and is taken for a cavity`,
      ),
  };
}

/** Drops repeated triangles and closes seams. */
function stitch(
  welded: TriangleMesh,
  size: number,
  raw: TriangleMesh,
): { mesh: TriangleMesh; rings: Int32Array; dropped: number; seams: number } {
  let mesh = welded;
  let rings = edgeRings(mesh);
  /** Takes the result of a repair, and tells whether that added or removed a triangle. */
  const adopt = (
    next: TriangleMesh,
    isChanged = next.triangles.length !== mesh.triangles.length,
  ): boolean => {
    if (isChanged) [mesh, rings] = [next, edgeRings(next)];
    return isChanged;
  };
  adopt(withoutRepeats(mesh, rings));
  adopt(withoutLooseSlivers(mesh, looseEdges(rings), SLIVER_HEIGHT * size));
  const dropped = (raw.triangles.length - mesh.triangles.length) / 3;
  let loose = looseEdges(rings);
  const before = loose.length;
  for (const tolerance of SEAM_TOLERANCES.map((share) => share * size)) {
    if (loose.length === 0) break;
    adopt(weldLooseEnds(mesh, loose, tolerance), true);
    adopt(withoutRepeats(mesh, rings));
    loose = looseEdges(rings);
    for (let side = 0; side < 3 && loose.length > 0; side++) {
      if (!adopt(splitAtJunctions(mesh, loose, tolerance))) break;
      loose = looseEdges(rings);
    }
  }
  return { mesh, rings, dropped, seams: Math.max(0, before - loose.length) };
}
