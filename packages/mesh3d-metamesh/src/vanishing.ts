import { AXES, gridBounds, type Bounds } from '@fieldline/mesh';
import { brief, briefPoint, InputError } from '@fieldline/script';
import type { Foundation } from './foundation.ts';
import { describePart, type Part } from './model.ts';

/** The error for a part that would leave no trace in the mesh. `fault` says what it lacks. */
export function vanishingPart(
  { grid }: Foundation,
  part: Part,
  { bounds, thickness }: { readonly bounds: Bounds; readonly thickness: number },
  fault: string,
): InputError {
  const box = gridBounds(grid);
  const overlaps = AXES.map(
    (a) => Math.min(bounds.max[a], box.max[a]) - Math.max(bounds.min[a], box.min[a]),
  );
  const isOpen = part.shape.kind === 'open';
  if (overlaps.some((overlap) => (isOpen ? overlap < 0 : overlap <= 0))) {
    return new InputError(
      `${describePart(part)} lies outside the solution volume`,
      part.place,
      `It reaches from ${briefPoint(bounds.min)} to ${briefPoint(bounds.max)}; check its Shift and its units.`,
    );
  }
  const width = isOpen ? thickness : Math.min(thickness, ...overlaps);
  const otherwise = part.shape.kind === 'bands' ? ', and an interval that its values reach' : '';
  return new InputError(
    `${describePart(part)} ${fault}, so it would vanish from the mesh`,
    part.place,
    `It needs cells of ${brief(width / 2, 2)} or less across it${otherwise}.`,
  );
}
