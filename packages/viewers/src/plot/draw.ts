// A picture of a solution or a mesh, of whatever dimension.
import { referenceCell, Sampler, type Result } from '@fieldline/fem';
import { InputError } from '@fieldline/script';
import { findQuantity, isFlatAlong, meshUnit } from '../results.ts';
import type { Point2 } from './drawing.ts';
import { drawChart, extentOf } from './chart.ts';
import { figureOf } from './figure.ts';
import { withUnit } from './frame.ts';
import { sectionOf } from './section.ts';
import { drawSlice, type Picture } from './slice.ts';
import { drawFigure } from './surface.ts';
import type { PlacedView } from './view.ts';

/** The view has a `slice` or a `surface`. The range is in SI, whatever unit the picture shows. */
export function drawResult(result: Result, given: PlacedView): Picture {
  const view = given.slice?.style === 'nodes' ? { ...given, quantity: 'region' } : given;
  const { display } = findQuantity(result.quantities, view.quantity, view.place('quantity'));
  const { range, ...picture } = drawByDimension(result, view);
  const factor = display?.factor ?? 1;
  return { ...picture, range: [range[0] / factor, range[1] / factor] };
}

function drawByDimension(result: Result, view: PlacedView): Picture {
  const { dimension, regionNames } = result.domain;
  const { slice = { file: '' } } = view;
  if (dimension === 0)
    throw new InputError('the mesh has only points, and nothing to draw', view.place());
  if (dimension === 1) return drawAlongLine(result, view);
  const isCurved = dimension === 2 && !isFlatAlong(result, 2);
  const surface = view.surface ?? (isCurved ? slice : undefined);
  if (surface) return drawFigure(figureOf(result, view, surface), regionNames, view, surface);
  return drawSlice(sectionOf(result, view, slice), view, slice);
}

/** Against the axis along which the mesh is longest. */
function drawAlongLine(result: Result, view: PlacedView): Picture {
  const { domain, unitsPerMetre = 1 } = result;
  const { label, unit, display, valueAt } = findQuantity(result.quantities, view.quantity);
  const extents = domain.bounds.max.map((high, axis) => high - domain.bounds.min[axis]);
  const axis = extents.indexOf(Math.max(...extents));
  const sampler = new Sampler(domain);
  const pieces: Point2[][] = [];
  for (let cell = 0; cell < domain.cellCount; cell++) {
    const type = domain.typeOf(cell);
    if (!type || !result.isSolved(cell)) continue;
    const shares = referenceCell(type).order === 1 ? [0, 1] : [0, 0.25, 0.5, 0.75, 1];
    const piece = shares.map((share): Point2 => {
      const site = sampler.at({ cell, local: [share, 0, 0] });
      return [unitsPerMetre * site.position[axis], valueAt(site) * (display?.factor ?? 1)];
    });
    pieces.push([...piece, [NaN, NaN]]);
  }
  const series = [{ label: '', points: pieces.flat() }];
  const drawing = drawChart({
    title: view.title ?? label,
    horizontalLabel: withUnit('xyz'[axis], meshUnit(result)),
    verticalLabel: withUnit(label, display?.unit ?? unit),
    series,
    limits: view.limits,
    size: view.size,
  });
  return { drawing, range: extentOf(series, 1) };
}
