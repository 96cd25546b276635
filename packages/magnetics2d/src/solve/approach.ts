// Newton's method takes few cells round a sharp corner of a B-H curve in each step. So once the field
// reaches one, the curves are rounded, and sharpened again as the field settles, much as an
// interior-point method follows its path. That only finds a start for the steps on the true curves.
import { firstCorner, roundedLaw } from './rounded.ts';
import type { Material } from './laws.ts';
import type { StaticField } from './static-field.ts';

/** The rounding starts at `FIRST`, and ends at `LAST` times the least slope of any curve. */
const FIRST = 1e-4;
const LAST = 1e-8;
/** It falls by `SHARPENING` after each step whose relative size is under `SETTLED`. */
const SHARPENING = 10;
const SETTLED = 0.02;
/** Nothing makes the energy fall in these steps, so they are given up after this many. */
const MAX_STEPS = 60;

export class Approach {
  private readonly field: StaticField;
  /** By law, for each material that has one. */
  private readonly corners = new Map<Material, number[]>();
  private readonly last: number;
  private rounding = FIRST;
  private steps = 0;

  constructor(field: StaticField, materials: Iterable<Material>) {
    this.field = field;
    for (const material of materials) {
      const corners = material.limits.map((limit, at) => firstCorner(material.laws[at], limit));
      if (corners.some(Number.isFinite)) this.corners.set(material, corners);
    }
    const laws = [...this.corners.keys()].flatMap((material) => material.laws);
    this.last = LAST * Math.min(...laws.map((law) => law.slope(0)));
  }

  /** After a step of this relative size: whether the next is from the anchors, which it then moves. */
  goesOn(stepSize: number): boolean {
    const { field, corners } = this;
    if (corners.size === 0 || (this.steps === 0 && !field.exceeds(corners))) return false;
    if (this.steps > 0 && stepSize < SETTLED) this.rounding /= SHARPENING;
    if (this.rounding <= this.last || ++this.steps > MAX_STEPS) {
      corners.clear();
      return false;
    }
    const rounded = (material: Material): Material => ({
      ...material,
      laws: material.laws.map((law, at) => roundedLaw(law, material.limits[at], this.rounding)),
    });
    field.moveAnchors(new Map([...corners.keys()].map((own) => [own, rounded(own)])));
    return true;
  }
}
