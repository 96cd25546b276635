// Grid points in rectangular, cylindrical and spherical systems, which may rest on one another.
import { addScaled, cross, norm, scale, subtract, type Vector3 } from '@fieldline/mesh';
import type { Scanner } from '../meshes/scanner.ts';
import { integerOf, realOf, type Card } from './cards.ts';

const MAX_DEPTH = 200;
const DEGREE = Math.PI / 180;

type Transform = (local: Vector3) => Vector3;

interface Point {
  /** Undefined where GRDSET decides. */
  readonly system: number | undefined;
  readonly local: Vector3;
  readonly mark: number;
}

interface System {
  readonly kind: string;
  /** The origin, a point on z and a point in the xz plane, or the grid points that are those. */
  readonly points: readonly (Point | number)[];
  readonly mark: number;
  transform?: Transform;
}

export class Frames {
  readonly grids = new Map<number, Point>();
  private readonly systems = new Map<number, System>();
  private defaultSystem = 0;
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** False if the card is none of GRID, GRDSET and CORD. */
  read({ name, fields, mark }: Card): boolean {
    const { scanner } = this;
    const integer = (at: number): number => integerOf(scanner, fields[at]);
    const point = (at: number, system?: number): Point => ({
      system,
      local: [
        realOf(scanner, fields[at]),
        realOf(scanner, fields[at + 1]),
        realOf(scanner, fields[at + 2]),
      ],
      mark,
    });
    const define = (at: number, points: System['points']): void => {
      if (this.systems.has(integer(at)))
        throw scanner.error(`coordinate system ${integer(at)} is defined twice`);
      this.systems.set(integer(at), { kind: name[5], points, mark });
    };
    if (name === 'GRID') {
      const tag = scanner.integerIn(fields[0], 'the number of a grid point');
      if (this.grids.has(tag)) throw scanner.error(`node ${tag} is defined twice`);
      if (fields.length < 5) throw scanner.error('this GRID* lacks its second line');
      this.grids.set(tag, point(2, fields[1] ? integer(1) : undefined));
    } else if (name === 'GRDSET') this.defaultSystem = integer(1);
    else if (/^CORD2[RCS]$/.test(name))
      define(
        0,
        [2, 5, 8].map((at) => point(at, integer(1))),
      );
    else if (/^CORD1[RCS]$/.test(name)) {
      for (const at of fields[4] ? [0, 4] : [0]) define(at, [at + 1, at + 2, at + 3].map(integer));
    } else return false;
    return true;
  }

  /** In the basic system. */
  position({ system = this.defaultSystem, local, mark }: Point, depth = 0): Vector3 {
    if (system === 0) return local;
    const found = this.systems.get(system);
    const refuse = (reason: string, at: number): never => {
      throw this.scanner.error(`coordinate system ${system} ${reason}`, undefined, at);
    };
    if (!found) return refuse('is used here, but never defined', mark);
    if (depth > MAX_DEPTH) refuse('is defined in terms of itself', found.mark);
    if (!found.transform) {
      const [origin, onAxis, inPlane] = found.points.map((given) => {
        const point = typeof given === 'number' ? this.grids.get(given) : given;
        return this.position(
          point ?? refuse(`rests on node ${given}, which is never defined`, found.mark),
          depth + 1,
        );
      });
      const z = subtract(onAxis, origin);
      const y = cross(z, subtract(inPlane, origin));
      if (!(norm(y) > 0)) refuse('has its three points on one line', found.mark);
      const axes = [cross(y, z), y, z].map((axis) => scale(axis, 1 / norm(axis)));
      found.transform = (given) =>
        rectangular(found.kind, given).reduce(
          (sum, length, axis) => addScaled(sum, length, axes[axis]),
          origin,
        );
    }
    return found.transform(local);
  }
}

/** Cylindrical is (r, θ, z); spherical is (r, θ from the z axis, φ). Angles are in degrees. */
function rectangular(kind: string, [r, second, third]: Vector3): Vector3 {
  const [theta, phi] = [second * DEGREE, third * DEGREE];
  if (kind === 'C') return [r * Math.cos(theta), r * Math.sin(theta), third];
  if (kind === 'R') return [r, second, third];
  const radius = r * Math.sin(theta);
  return [radius * Math.cos(phi), radius * Math.sin(phi), r * Math.cos(theta)];
}
