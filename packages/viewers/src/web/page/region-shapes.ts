// The regions of a mesh2d script and its foundation, on the drawing board.
import type { Preview, PreviewItem } from '../protocol.ts';
import { shape } from './dom.ts';
import { coloursOf, type Showing } from './part-list.ts';
import type { SketchCanvas } from './sketch-canvas.ts';
import { gap, type Point } from './vectors.ts';

const MOST_LINES = 2000;

export function regionShapes(
  canvas: SketchCanvas,
  { items }: Preview,
  showingOf: (item: PreviewItem) => Showing,
): SVGElement[] {
  const colours = coloursOf(items);
  return items.flatMap((item) => {
    const { region, isFilled, segments } = item;
    const { index, look, isChosen } = showingOf(item);
    if (look === 'hidden') return [];
    const style: Record<string, string> =
      isFilled && look === 'solid'
        ? { fill: colours.fill(region) }
        : { fill: 'none', stroke: colours.line(region) };
    return [
      shape('path', {
        class: `region ${isChosen ? 'chosen' : ''} ${isFilled ? '' : 'open'}`,
        d: canvas.outline(chains(segments)),
        'data-section': index,
        ...style,
      }),
    ];
  });
}

export function foundationShapes(canvas: SketchCanvas, { grid: [xs, ys] }: Preview): SVGElement[] {
  if (xs.length + ys.length >= MOST_LINES) return [];
  const lines = [
    ...xs.map((x) => [ys[0], ys[ys.length - 1]].map((y): Point => [x, y])),
    ...ys.map((y) => [xs[0], xs[xs.length - 1]].map((x): Point => [x, y])),
  ];
  return [shape('path', { class: 'foundation', d: canvas.outline(lines) })];
}

export function cornersOf({ items }: Preview): Point[] {
  return items.flatMap(({ corners = [] }) =>
    corners.flatMap((x, at): Point[] => (at % 2 ? [] : [[x, corners[at + 1]]])),
  );
}

/** Joins segments end to end, in whatever order and direction they were written, so that loops can be filled. */
function chains(ends: readonly number[]): Point[][] {
  const runs: Point[][] = [];
  for (let at = 0; at < ends.length; at += 6) {
    const [from, to]: Point[] = [
      [ends[at], ends[at + 1]],
      [ends[at + 3], ends[at + 4]],
    ];
    const run = runs.at(-1);
    if (run && gap(run[run.length - 1], from) <= 1e-6 * gap(from, to)) run.push(to);
    else runs.push([from, to]);
  }
  const joined: Point[][] = [];
  while (runs.length > 0) {
    const [chain] = runs.splice(0, 1);
    for (let next = 0; next >= 0;) {
      const tail = chain[chain.length - 1];
      const touches = (point: Point): boolean =>
        gap(point, tail) <= 1e-3 * gap(chain[chain.length - 2], tail);
      next = runs.findIndex((run) => touches(run[0]) || touches(run[run.length - 1]));
      const [run = []] = next < 0 ? [] : runs.splice(next, 1);
      chain.push(...(run[0] && touches(run[0]) ? run : run.reverse()).slice(1));
    }
    joined.push(chain);
  }
  return joined;
}
