import { clamp, countLabels, type Bounds } from '@fieldline/mesh';
import {
  pixelValue,
  readPicture,
  type PixelMeasure,
  type Raster,
} from '@fieldline/formats/geometry';
import { InputError, positive, readArguments, real, word } from '@fieldline/script';
import { boxFaces, withinBounds } from './box.ts';
import { intervalOf } from './intervals.ts';
import type { Interval, PartType } from './part-type.ts';
import { nearestOf, type Bands } from './shape.ts';

const OPTIONS = [word('file'), real('fromX'), real('fromY'), real('toX'), real('toY')] as const;
const FAB = [positive('thickness')] as const;

/** The value of a pixel that is transparent, or that is grey and so has no hue. */
const NONE = 361;

export const photoType: PartType = {
  name: 'Photo',
  options: OPTIONS,
  fab: FAB,
  ignores: ['Region', 'Surface', 'Coat'],
  summary:
    'A BMP, PNG or PCX picture laid over a rectangle, top row at `toY`, as a layer centred on ' +
    'z = 0. `PhotoInterval` sorts its pixels into regions. It is never fitted.',
  read(line) {
    const [name, fromX, fromY, toX, toY] = readArguments(line, 'Type Photo', OPTIONS);
    if (toX <= fromX || toY <= fromY) {
      throw new InputError('give the lower corner of the rectangle, then the upper', line[2].place);
    }
    return (fab, { photo: sorting }) => {
      const [thickness] = readArguments(fab, 'Fab', FAB);
      if (!sorting) {
        throw new InputError(
          'a Photo needs a PhotoInterval block in the Global section',
          line[0].place,
        );
      }
      const { measure, intervals } = sorting;
      return (workshop) => {
        const raster = workshop.read('picture', name, '', readPicture);
        const values = measurePixels(raster, measure);
        const title = `Picture ${name.text}, ${raster.width} × ${raster.height}`;
        workshop.list(title, [[measure, 'Pixels', 'Region'], ...histogram(values, intervals)]);
        const bounds: Bounds = {
          min: [fromX, fromY, -thickness / 2],
          max: [toX, toY, thickness / 2],
        };
        return photo(raster, values, intervals, bounds);
      };
    };
  },
};

function measurePixels(raster: Raster, measure: PixelMeasure): Uint16Array {
  return new Uint16Array(raster.width * raster.height).map((_, pixel) => {
    const value = pixelValue(raster, pixel, measure);
    return Number.isNaN(value) ? NONE : Math.round(value) % 360;
  });
}

/** By pixel value, the index of its interval. A hue of 0 is also one of 360. */
function sortValues(intervals: readonly Interval[]): number[] {
  return Array.from({ length: NONE + 1 }, (_, value) => {
    const index = value === NONE ? -1 : intervalOf(intervals, value);
    return index < 0 && value === 0 ? intervalOf(intervals, 360) : index;
  });
}

function histogram(values: Uint16Array, intervals: readonly Interval[]): string[][] {
  const counts = countLabels(values, NONE);
  return sortValues(intervals).flatMap((index, value) => {
    const row = [value === NONE ? 'none' : value, counts[value], intervals[index]?.region ?? ''];
    return counts[value] > 0 ? [row.map(String)] : [];
  });
}

function photo(
  { width, height }: Raster,
  values: Uint16Array,
  intervals: readonly Interval[],
  bounds: Bounds,
): Bands {
  const { min, max } = bounds;
  const [dx, dy, thickness] = [
    (max[0] - min[0]) / width,
    (max[1] - min[1]) / height,
    max[2] - min[2],
  ];
  const [isWithin, indices, counts] = [
    withinBounds(bounds),
    sortValues(intervals),
    countLabels(values, NONE),
  ];
  const intervalAt = (x: number, y: number): number => {
    const column = clamp(Math.floor((x - min[0]) / dx), 0, width - 1);
    const row = clamp(Math.floor((max[1] - y) / dy), 0, height - 1);
    return indices[values[row * width + column]];
  };
  // Nothing is fitted to a photo, and a neighbour's fitting must not drag its pixels along.
  const faceAt = nearestOf(boxFaces(bounds, false));
  return {
    kind: 'bands',
    bands: intervals.map(({ region }, index) => ({
      region,
      solid: {
        kind: 'solid',
        bounds,
        thickness,
        volume:
          dx *
          dy *
          thickness *
          counts.reduce((sum, n, value) => sum + (indices[value] === index ? n : 0), 0),
        contains: (x, y, z) => isWithin(x, y, z) && intervalAt(x, y) === index,
        faceAt,
      },
    })),
  };
}
