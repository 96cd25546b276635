// Signs that a result, however well converged, is outside the theory.
import type { Metrics } from '@fieldline/fem/vocabulary';
import { brief, type Warn } from '@fieldline/script';
import { pointOn } from './mechanics/edges.ts';
import type { Result } from './study.ts';

export function doubtsOf(
  { structure, intensities, statics }: Result,
  metrics: Metrics,
  warn: Warn,
): void {
  const { model, patches, plan, thickness } = structure;
  const { place } = model.parts[0];
  if (model.theory.bends && thickness > 0.15 * plan.size)
    warn(
      `the thickness is ${brief((100 * thickness) / plan.size, 2)}% of the size, and thin-${model.theory.noun} theory leaves out shear; check the unit`,
      place,
    );
  if (metrics.surfaceError > 0.1 * thickness)
    warn(
      `the fitted surface is up to ${brief(metrics.surfaceError / thickness, 2)} thicknesses from the given one`,
      place,
    );
  const miss = structure.seams.nearMiss();
  if (miss) {
    const { edge, gap } = miss;
    const where = plan.describe(edge.patch.index, pointOn(edge, 0.5));
    warn(
      `there is a gap of ${brief(gap * model.unitsPerMetre, 2)} at ${where}, so the edge there is not joined`,
      edge.patch.sheet.part.place,
    );
  }
  model.supports.forEach(({ at, place: own }, index) => {
    const force = Math.hypot(...(statics?.reactions[index].slice(0, 3) ?? []));
    const energy = force ** 2 / (patches[0].moduli.shear * thickness);
    if (at && !model.theory.bends && energy > 1e-3 * metrics.strainEnergy && force > 0)
      warn(
        `this point carries ${brief(force, 3)} N, and in the plane a point yields without limit; balance the loads, or hold an edge`,
        own,
      );
  });
  intensities.forEach(({ tip, opening, sliding }, at) => {
    if (
      opening < -0.02 * Math.abs(sliding) &&
      opening < -1e-4 * metrics.maxVonMises * Math.sqrt(tip.clearance)
    )
      warn(
        `the faces pass through each other at tip ${at + 1}, and contact is not modelled`,
        model.cracks[tip.crack].place,
      );
  });
  if (!statics && model.points.size > 0)
    warn('there are no loads, so the points are not reported', [...model.points.values()][0].place);
}
