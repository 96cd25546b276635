import { readSamples, type Samples } from '@fieldline/formats/geometry';
import { distance, type Bounds, type Vector3 } from '@fieldline/mesh';
import {
  brief,
  choice,
  InputError,
  integer,
  optional,
  readArguments,
  word,
} from '@fieldline/script';
import { boxFaces, withinBounds } from './box.ts';
import { intervalOf, readIntervals } from './intervals.ts';
import { levelFace } from './level-face.ts';
import type { Interval, PartType } from './part-type.ts';
import { sampledField, sampleSpacing, valueRange } from './sampled-field.ts';
import { nearestOf, type Bands, type Face, type Point } from './shape.ts';

const OPTIONS = [word('file'), optional(choice(['Abs', 'Rel']))] as const;
const FAB = [optional(integer('cycles', { min: 0 }))] as const;

export const imageType: PartType = {
  name: 'Image',
  options: OPTIONS,
  fab: FAB,
  ignores: ['Region', 'Surface'],
  summary:
    'The values of an .MMI file, sorted by a block of `low high region` lines; with `Rel`, 0 and 1 ' +
    'stand for its least and greatest. Each of `cycles` (default 0) halves the gap to the true surface.',
  read(line, reader) {
    const [name, scale] = readArguments(line, 'Type Image', OPTIONS);
    const written = readIntervals(reader, line[0].place, {});
    return (fab) => {
      const [cycles = 0] = readArguments(fab, 'Fab', FAB);
      return (workshop) => {
        const samples = workshop.read('image', name, '.mmi', (file) => readSamples(file, 3));
        const [least, most] = valueRange(samples);
        const span = `from ${brief(least)} to ${brief(most)}`;
        if (scale === 'Rel' && least === most) {
          throw new InputError(
            `Rel needs an image that varies, and this one runs ${span}`,
            name.place,
          );
        }
        const value = (limit: number): number =>
          scale === 'Rel' ? (1 - limit) * least + limit * most : limit;
        const intervals = written.map((one) => ({
          ...one,
          low: value(one.low),
          high: value(one.high),
        }));
        for (const { place } of intervals.filter(({ low, high }) => low > most || high < least)) {
          workshop.warn(`this interval is empty: the image runs ${span}`, place);
        }
        workshop.list(`Image ${name.text}`, [
          ['Samples', samples.counts.join(' × ')],
          ['Values', span],
        ]);
        return image(samples, intervals, 1 - 0.5 ** cycles);
      };
    };
  },
};

function image(samples: Samples, intervals: readonly Interval[], strength: number): Bands {
  const bounds = { min: samples.min, max: samples.max } as Bounds;
  const [field, isWithin] = [sampledField(samples), withinBounds(bounds)];
  const spacing = sampleSpacing(samples) as Vector3;
  const [least, most] = valueRange(samples);
  const fitted = strength > 0;
  const levels = intervals
    .flatMap(({ low, high }) => [low, high])
    .filter((level, at, all) => level >= least && level <= most && all.indexOf(level) === at)
    .map((level) => ({ level, face: { ...levelFace(field, level, spacing), fitted } }));
  const sideAt = nearestOf(boxFaces(bounds, fitted));
  const faceAt = (point: Point): Face => {
    const side = sideAt(point);
    if (levels.length === 0) return side;
    const value = field(...point);
    const { face } = levels.reduce((a, b) =>
      Math.abs(b.level - value) < Math.abs(a.level - value) ? b : a,
    );
    const gapTo = (to: Face): number => distance(point, to.closest(point).point);
    return gapTo(side) < gapTo(face) ? side : face;
  };
  return {
    kind: 'bands',
    bands: intervals.map(({ region }, index) => ({
      region,
      solid: {
        kind: 'solid',
        bounds,
        thickness: 2 * Math.min(...spacing),
        fit: { strength, unasked: true },
        contains: (x, y, z) => isWithin(x, y, z) && intervalOf(intervals, field(x, y, z)) === index,
        faceAt,
      },
    })),
  };
}
