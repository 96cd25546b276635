import { positive, real, type Argument, type Values } from '@fieldline/script';
import type { Wire } from '../wires.ts';

export interface Model<
  Arguments extends readonly Argument<unknown>[] = readonly Argument<unknown>[],
> {
  readonly name: string;
  /** Those of `Fab`. */
  readonly args: Arguments;
  readonly summary: string;
  /** What is wrong with the values together, if anything. */
  fault?(values: Values<Arguments>): string | false;
  /** The length of an element, if no `Ds` gives one. */
  step(values: Values<Arguments>): number;
  wires(values: Values<Arguments>, step: number): Iterable<Wire>;
}

export function model<const Arguments extends readonly Argument<unknown>[]>(
  own: Model<Arguments>,
): Model {
  return own as Model;
}

export const RADII = [real('inner', { min: 0 }), positive('outer')] as const;
