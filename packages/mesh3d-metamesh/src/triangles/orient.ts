// Makes every triangle face out of the solid.
import {
  addScaled,
  areaVector,
  groupsOf,
  membersOf,
  norm,
  pointAt,
  scale,
  triangleOf,
  type TriangleMesh,
  type Vector3,
} from '@fieldline/mesh';
import { windingAt, type CastLine } from './winding.ts';

/** How many triangles of a shell are tried. */
const PROBES = 400;

export function flip({ triangles }: TriangleMesh, triangle: number): void {
  const at = 3 * triangle;
  [triangles[at + 1], triangles[at + 2]] = [triangles[at + 2], triangles[at + 1]];
}

/** The triangles that face the other way from most of those that they are joined to. */
export function dissenters({ triangles }: TriangleMesh, rings: Int32Array): number[] {
  const sides = new Int8Array(triangles.length / 3);
  const found: number[] = [];
  for (let seed = 0; seed < sides.length; seed++) {
    if (sides[seed] !== 0) continue;
    sides[seed] = 1;
    const reached = [seed];
    let balance = 0;
    for (let at = 0; at < reached.length; at++) {
      const triangle = reached[at];
      balance += sides[triangle];
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const twin = rings[edge];
        if (rings[twin] !== edge || sides[triangleOf(twin)] !== 0) continue;
        sides[triangleOf(twin)] =
          triangles[twin] === triangles[edge] ? -sides[triangle] : sides[triangle];
        reached.push(triangleOf(twin));
      }
    }
    for (const triangle of reached)
      if (sides[triangle] === (balance < 0 ? 1 : -1)) found.push(triangle);
  }
  return found;
}

/** The triangles of each connected piece of the surface. */
export function shellsOf(rings: Int32Array): number[][] {
  return membersOf(
    groupsOf(rings.length / 3, (join) =>
      rings.forEach((other, edge) => other > edge && join(triangleOf(edge), triangleOf(other))),
    ),
  );
}

export interface ShellSurvey {
  /** A point of the shell. */
  readonly sample: Vector3;
  /**
   * `sound`: there is nothing in front of it. `reversed`: it faces into its own solid. `nested`: it
   * faces out, but lies wholly inside another. `overlapping`: it runs into another body, or itself.
   */
  readonly state: 'sound' | 'reversed' | 'nested' | 'overlapping';
}

/** Judges a shell by the winding numbers at a distance `gap` before and behind its triangles. */
export function surveyShell(
  mesh: TriangleMesh,
  shell: readonly number[],
  cast: CastLine,
  gap: number,
): ShellSurvey {
  const step = Math.max(1, shell.length / PROBES);
  const sample = pointAt(mesh.points, mesh.triangles[3 * shell[0]]);
  const fronts = new Set<number>();
  for (let at = 0; at < shell.length; at += step) {
    const triangle = shell[Math.floor(at)];
    const area = areaVector(mesh, triangle);
    if (norm(area) < 100 * gap * gap) continue;
    const centre = [0.31, 0.36, 0.33].reduce<Vector3>(
      (sum, weight, n) =>
        addScaled(sum, weight, pointAt(mesh.points, mesh.triangles[3 * triangle + n])),
      [0, 0, 0],
    );
    const crossings = cast(centre, scale(area, 1 / norm(area)));
    const [front, back] = [windingAt(crossings, gap), windingAt(crossings, -gap)];
    // Where two bodies touch, nothing changes from one side to the other.
    fronts.add(back === front + 1 ? front : NaN);
  }
  if ([...fronts].every((front) => front === 0)) return { sample, state: 'sound' };
  const told = [...fronts].filter((front) => !Number.isNaN(front));
  if (told.length > 0 && told.every((front) => front < 0)) {
    return { sample, state: 'reversed' };
  }
  return { sample, state: fronts.size === 1 && told[0] % 2 === 1 ? 'nested' : 'overlapping' };
}
