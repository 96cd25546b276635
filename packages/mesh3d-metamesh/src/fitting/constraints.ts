import { MAX_CONTACTS, type Surface } from './surface.ts';

/** A constraint is dropped if the sine of its angle to those before it is less than this. */
const LEAST_SINE = 0.3;

/**
 * Up to three planes taken in order of priority, and the shortest step that reaches them all.
 * Lengths are measured in cells along each axis, so that a grid of long thin cells is fitted just
 * as safely as a grid of cubes.
 */
export class Constraints {
  /** `count` orthonormal vectors; together they span the directions in which the node is not free. */
  readonly directions = new Float64Array(9);
  count = 0;
  readonly step = new Float64Array(3);
  /** The result of `release`. */
  readonly free = new Float64Array(3);

  /** Starts afresh, with the axes whose bits are set held still. */
  reset(axes: number): void {
    this.count = 0;
    this.step[0] = this.step[1] = this.step[2] = 0;
    this.holdAxes(axes);
  }

  holdAxes(axes: number): void {
    if (axes & 1) this.add(1, 0, 0, 0);
    if (axes & 2) this.add(0, 1, 0, 0);
    if (axes & 4) this.add(0, 0, 1, 0);
  }

  /** Asks that (x, y, z) · step = `reach`. */
  add(x: number, y: number, z: number, reach: number): void {
    const { directions, step, free } = this;
    const size = this.release(x, y, z);
    if (!(size >= LEAST_SINE * Math.sqrt(x * x + y * y + z * z) && size > 0)) return;
    const length = (reach - x * step[0] - y * step[1] - z * step[2]) / size;
    for (let axis = 0; axis < 3; axis++) {
      const direction = free[axis] / size;
      directions[3 * this.count + axis] = direction;
      step[axis] += length * direction;
    }
    this.count++;
  }

  /** Asks that a node move `reach` along the normal of one of its contacts. */
  addContact({ normal, spacing }: Surface, slot: number, contact: number, reach: number): void {
    const [n, s] = [3 * contact, 3 * slot];
    this.add(
      normal[n] * spacing[s],
      normal[n + 1] * spacing[s + 1],
      normal[n + 2] * spacing[s + 2],
      reach,
    );
  }

  /** Everything that confines a surface node where it now stands, binding or not. */
  confine(surface: Surface, slot: number): void {
    this.reset(surface.walls[slot]);
    for (let n = 0; n < surface.contactCount[slot]; n++) {
      this.addContact(surface, slot, MAX_CONTACTS * slot + n, 0);
    }
    this.holdAxes(surface.planes[slot]);
  }

  /** Takes the constrained directions out of a vector, and gives the length of what is left. */
  release(x: number, y: number, z: number): number {
    const { directions, free } = this;
    for (let at = 0; at < 3 * this.count; at += 3) {
      const share = x * directions[at] + y * directions[at + 1] + z * directions[at + 2];
      x -= share * directions[at];
      y -= share * directions[at + 1];
      z -= share * directions[at + 2];
    }
    free[0] = x;
    free[1] = y;
    free[2] = z;
    return Math.sqrt(x * x + y * y + z * z);
  }
}
