// Turns the layers of a drawing into regions.
import type { Drawing } from '@fieldline/formats/dxf';
import {
  curveAt,
  curveBreaks,
  gap2,
  MAX_REGION,
  type PlaneCurve,
  type Point2,
} from '@fieldline/mesh';
import {
  brief,
  briefPoint,
  InputError,
  quote,
  suggest,
  type Token,
  type Warn,
} from '@fieldline/script';
import { joinEnds } from '../geometry/loops.ts';
import { Snapper } from '../geometry/snapper.ts';
import { isPoint } from '../geometry/trace.ts';
import type { Box, Region, Vector } from '../model.ts';

type Layer = Drawing['layers'][0];

/** A layer whose loose ends are within this many tolerances was probably meant to close. */
const NEARLY = 100;

export function boxRound(curves: readonly PlaneCurve[]): Box {
  const [min, max] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const curve of curves) {
    const breaks = curveBreaks(curve);
    const samples = curve.kind === 'line' ? 1 : 256;
    for (let n = 0; n <= samples * (breaks.length - 1); n++) {
      const piece = Math.min(Math.floor(n / samples), breaks.length - 2);
      curveAt(
        curve,
        breaks[piece] + (n / samples - piece) * (breaks[piece + 1] - breaks[piece]),
      ).forEach((value, axis) => {
        [min[axis], max[axis]] = [Math.min(min[axis], value), Math.max(max[axis], value)];
      });
    }
  }
  return { min: [min[0], min[1]], max: [max[0], max[1]] };
}

/** The layers that are named; or else those with numbers for names, in order; or else all. */
export function chooseLayers(
  { layers }: Drawing,
  named: readonly Token[],
  file: string,
  warn: Warn,
): Layer[] {
  const names = layers.map(({ name }) => name);
  if (layers.length === 0) throw new InputError('the drawing has no lines or curves', { file });
  if (named.length > 0) {
    return named.map(({ text, place }) => {
      const layer = layers.find(({ name }) => name.toLowerCase() === text.toLowerCase());
      if (layer) return layer;
      throw new InputError(
        `the drawing has no curves on a layer ${quote(text)}.${suggest(text, names)}`,
        place,
      );
    });
  }
  const numbered = layers
    .filter((layer) => numberOf(layer) !== undefined)
    .sort((a, b) => Number(a.name) - Number(b.name));
  const layout = layers.filter((layer) => !numbered.includes(layer) && layer.name !== '0');
  if (numbered.length > 0 && layout.length > 0) {
    warn(
      `only numbered layers are regions here, which leaves out ${layout.map(({ name }) => quote(name)).join(', ')}`,
      { file },
    );
  }
  return numbered.length > 0 ? numbered : [...layers];
}

function numberOf({ name }: Layer): number | undefined {
  return /^\d+$/.test(name) && Number(name) >= 1 && Number(name) <= MAX_REGION
    ? Number(name)
    : undefined;
}

/** Unless the order is given, filled regions come by falling size, so that each lies over those round it, and open ones last. */
export function regionsOf(
  layers: readonly Layer[],
  isOrdered: boolean,
  tolerance: number,
  warn: Warn,
): Region[] {
  const regions = layers.map((layer): Region => {
    const vectors = withoutRepeats(layer.strokes, tolerance);
    const name = layer.region?.name ?? (numberOf(layer) ? '' : layer.name);
    const filled = layer.region?.filled ?? closes(layer.name, vectors, tolerance, warn);
    return {
      kind: 'region',
      number: numberOf(layer),
      name: name.replace(/[\s,:=()"$*]+/g, '_'),
      filled,
      vectors,
      place: vectors[0].place,
    };
  });
  if (isOrdered || regions.some(({ number }) => number)) return regions;
  const sizes = new Map(
    regions.map((region) => {
      const { min, max } = boxRound(region.vectors.map(({ curve }) => curve));
      return [region, region.filled ? (max[0] - min[0]) * (max[1] - min[1]) : -1];
    }),
  );
  return regions.sort((a, b) => (sizes.get(b) as number) - (sizes.get(a) as number));
}

/** Drawings often have one line on top of another. */
function withoutRepeats(vectors: readonly Vector[], tolerance: number): Vector[] {
  const snapper = new Snapper(tolerance);
  const seen = new Set<string>();
  return vectors.filter(({ curve }) => {
    const ids = [0, 0.3, 0.7, 1].map((t) => snapper.snap(curveAt(curve, t)));
    const isRepeat = seen.has(ids.join()) || seen.has(ids.toReversed().join());
    seen.add(ids.join());
    return !isRepeat || new Set(ids).size < 3;
  });
}

function closes(layer: string, vectors: readonly Vector[], tolerance: number, warn: Warn): boolean {
  if (vectors.some(isPoint)) return false;
  const ends = vectors.map(({ curve }): Point2[] => [curveAt(curve, 0), curveAt(curve, 1)]);
  const { loose } = joinEnds(ends, tolerance);
  if (!loose) return true;
  const gap = gap2(loose[0].point, loose[1].point);
  const isNearly = !joinEnds(ends, NEARLY * tolerance).loose;
  // Two curves with their ends close together may just as well run side by side.
  if (isNearly && vectors.length > 2) {
    throw new InputError(
      `the outline on layer ${quote(layer)} is open: it has a gap of ${brief(gap, 3)} at ${briefPoint(loose[0].point)}`,
      vectors[loose[0].index].place,
      `Close it in the drawing, or raise the tolerance from ${brief(tolerance, 3)}.`,
    );
  }
  if (isNearly || vectors.length > 2)
    warn(
      `layer ${quote(layer)} does not close at ${briefPoint(loose[0].point)}, so its region is open`,
      vectors[loose[0].index].place,
    );
  return false;
}
