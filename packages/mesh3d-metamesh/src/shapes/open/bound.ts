import { AXES, AXIS_NAMES } from '@fieldline/mesh';
import { openType, type PartType } from '../part-type.ts';

export const boundTypes: readonly PartType[] = AXES.flatMap((axis) =>
  (['lower', 'upper'] as const).map((side) =>
    openType(
      `Bound${AXIS_NAMES[axis].toUpperCase()}${side === 'lower' ? 'Dn' : 'Up'}`,
      [],
      `The nodes of the ${side} ${AXIS_NAMES[axis]} face of the solution volume.`,
      () => ({ kind: 'wall', axis, side }),
    ),
  ),
);
