// The rings of a well, swept along its path.
import {
  addScaled,
  blend,
  cross,
  distance,
  dot,
  norm,
  scale,
  subtract,
  unit,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import { InputError, type Source } from '@fieldline/script';
import type { Job } from '@fieldline/toolkit';
import { CellList, requireRoom, type Build } from '../cells.ts';
import { readWell, type Well } from './macros.ts';

interface Segment {
  /** The points of its first and its last section: ring after ring, from the centre. */
  readonly ends: readonly (readonly Vector3[])[];
  readonly divisions: number;
  readonly material: number | undefined;
}

const SIDES = ['wellTop', 'wellBottom', 'wellWall'];

export function planWell(job: Job, source: Source): Build {
  const well = readWell(job, source);
  const segments = segmentsOf(well);
  if (segments.length > 1 && !well.isConnected)
    job.warn('the segments touch only at their centres; a solver needs "segment connect"', {
      file: source.file,
    });
  return () => {
    job.metrics.segments = segments.length;
    return tubeOf(well, segments);
  };
}

/** A section is carried along without twist, and connected segments are mitred, so that the bore stays the same. */
function segmentsOf({ path, radii, sides, divisions, length, isConnected }: Well): Segment[] {
  const ways = path.slice(1).map(({ point }, at) => unit(subtract(point, path[at].point)));
  const counts = ways.map(
    (_, at) =>
      divisions *
      Math.max(1, Math.round(distance(path[at].point, path[at + 1].point) / (length || Infinity))),
  );
  requireRoom(sides * radii.length * counts.reduce((a, b) => a + b), path[0].place);
  const start: Vector3 = Math.abs(ways[0][0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  let across = unit(addScaled(start, -dot(start, ways[0]), ways[0]));
  return ways.map((way, at) => {
    const mitres = [ways[at - 1], ways[at + 1]].map((other) => addScaled(way, 1, other ?? way));
    const tooSharp = (end: number): InputError =>
      new InputError('the path bends here too sharply for the radius', path[at + end].place);
    if (norm(mitres[1]) < 1e-6) throw tooSharp(1);
    if (at > 0)
      across = unit(
        addScaled(across, (-2 * dot(across, mitres[0])) / dot(mitres[0], mitres[0]), mitres[0]),
      );
    const other = cross(way, across);
    const offsets = [0, ...radii].flatMap((radius) =>
      Array.from({ length: sides }, (_, corner) => (2 * Math.PI * corner) / sides).map((angle) =>
        addScaled(scale(across, radius * Math.cos(angle)), radius * Math.sin(angle), other),
      ),
    );
    const ends = mitres.map((mitre, end) =>
      offsets.map((offset) =>
        addScaled(
          addScaled(path[at + end].point, 1, offset),
          isConnected ? -dot(offset, mitre) / dot(way, mitre) : 0,
          way,
        ),
      ),
    );
    if (ends[0].some((point, n) => dot(subtract(ends[1][n], point), way) <= 0))
      throw tooSharp(Number(norm(mitres[1]) < norm(mitres[0])));
    return { ends, divisions: counts[at], material: path[at].material };
  });
}

function tubeOf(
  { radii, sides, materials, names, isConnected, isWelded }: Well,
  segments: readonly Segment[],
): Mesh {
  const points: number[] = [];
  const cells = new CellList();
  const regions = new Set([...materials, ...segments.flatMap(({ material }) => material ?? [])]);
  const firstSide = 1 + Math.max(...regions, ...names.keys());
  /** A welded section has one node at its centre, which it may take over. */
  const section = ([first, last]: Segment['ends'], share: number, centre?: number): number[] => {
    const add = (at: number): number => points.push(...blend(first[at], last[at], share)) / 3 - 1;
    const core = isWelded ? (centre ?? add(0)) : undefined;
    return first.map((_, at) => (at < sides && core !== undefined ? core : add(at)));
  };
  const sectors = radii.flatMap((_, ring) =>
    Array.from({ length: sides }, (_, at) => {
      const next = (at + 1) % sides;
      return {
        ring,
        corners: [
          ring * sides + at,
          (ring + 1) * sides + at,
          (ring + 1) * sides + next,
          ring * sides + next,
        ],
      };
    }),
  );
  let behind: number[] | undefined;
  for (const [number, { ends, divisions, material }] of segments.entries()) {
    if (!behind || !isConnected) behind = section(ends, 0, behind?.[0]);
    for (let step = 1; step <= divisions; step++) {
      const ahead = section(ends, step / divisions);
      for (const { ring, corners } of sectors) {
        const [from, to] = [behind, ahead].map((nodes) => [
          ...new Set(corners.map((corner) => nodes[corner])),
        ]);
        cells.add(
          from.length === 3 ? 'prism' : 'hexahedron',
          [...from, ...to],
          material ?? materials[Math.min(ring, materials.length - 1)],
        );
        if (number === 0 && step === 1) cells.addPolygon(from.toReversed(), firstSide);
        if (number === segments.length - 1 && step === divisions)
          cells.addPolygon(to, firstSide + 1);
        if (ring === radii.length - 1)
          cells.addPolygon([from[1], from[2], to[2], to[1]], firstSide + 2);
      }
      behind = ahead;
    }
  }
  const own = [...regions]
    .filter(Boolean)
    .map((region) => [region, names.get(region) ?? `well${region}`] as const);
  return cells.toMesh(
    Float64Array.from(points),
    new Map([...own, ...SIDES.map((name, at) => [firstSide + at, name] as const)]),
  );
}
