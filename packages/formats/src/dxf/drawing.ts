import type { PlaneCurve } from '@fieldline/mesh';
import type { Place } from '@fieldline/script';

/** A curve as it is seen from above, with every block insert applied. */
export interface Stroke {
  readonly curve: PlaneCurve;
  readonly place: Place;
}

export interface Layer {
  readonly name: string;
  readonly strokes: readonly Pick<Stroke, 'curve'>[];
  /** What a drawing that Fieldline wrote says of the region on this layer. */
  readonly region?: { readonly filled: boolean; readonly name: string };
}

export interface Drawing {
  readonly layers: readonly (Layer & { readonly strokes: readonly Stroke[] })[];
}

/** Starts the comment, group 999, that holds `Layer.region`. */
export const REGION_COMMENT = 'Fieldline 1 layer';
