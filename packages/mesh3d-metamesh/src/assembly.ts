import { InputError } from '@fieldline/script';
import type { Assembly, Body, Part, PartPlan } from './model.ts';
import type { Workshop } from './shapes/part-type.ts';
import { placeShape } from './shapes/placement.ts';

/** Cells hold the label of their body in 16 bits. */
const MAX_BODIES = 0xffff;

/** Makes each shape, reading the files that it needs, and puts it in its place. */
export function assemble(plans: readonly PartPlan[], workshop: Workshop): Assembly {
  const parts = plans.map((plan): Part => {
    return { ...plan, shape: placeShape(plan.recipe(workshop), plan.placement) };
  });
  const bodies = parts
    .flatMap((part) => {
      const { shape, region } = part;
      if (shape.kind === 'solid') return [{ part, region, solid: shape }];
      return shape.kind === 'bands' ? shape.bands.map((band) => ({ part, ...band })) : [];
    })
    .map((body, index): Body => ({ ...body, label: index + 1 }));
  if (bodies.length <= MAX_BODIES) return { parts, bodies };
  const reason = `the limit is ${MAX_BODIES} solids and image intervals in all`;
  throw new InputError(reason, bodies[MAX_BODIES].part.place);
}
