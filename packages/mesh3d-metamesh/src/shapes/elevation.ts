import { readSamples, type Samples } from '@fieldline/formats/geometry';
import type { Bounds } from '@fieldline/mesh';
import {
  brief,
  briefPoint,
  InputError,
  readArguments,
  real,
  word,
  type Place,
} from '@fieldline/script';
import { boxFaces, withinBounds } from './box.ts';
import { levelFace } from './level-face.ts';
import type { PartType } from './part-type.ts';
import { sampledField, sampleSpacing, valueRange } from './sampled-field.ts';
import { nearestOf, type Solid } from './shape.ts';

const OPTIONS = [word('file')] as const;
const FAB = [real('baseZ')] as const;

export const elevationType: PartType = {
  name: 'Surf3D',
  options: OPTIONS,
  fab: FAB,
  summary: 'From `baseZ` up to the heights z(x, y) of an elevation table. Only the top is fitted.',
  read(line) {
    const [name] = readArguments(line, 'Type Surf3D', OPTIONS);
    return (fab) => {
      const [base] = readArguments(fab, 'Fab', FAB);
      return (workshop) => {
        const table = workshop.read('elevation table', name, '.dat', (file) =>
          readSamples(file, 2),
        );
        return elevation(table, base, fab[1].place);
      };
    };
  },
};

function elevation(table: Samples, base: number, place: Place): Solid {
  const {
    counts: [nx, ny],
    min,
    max,
    values,
  } = table;
  const [dx, dy] = sampleSpacing(table);
  const [lowest, highest] = valueRange(table);
  if (lowest < base || highest === base) {
    const at = values.indexOf(lowest);
    const where = briefPoint([min[0] + (at % nx) * dx, min[1] + Math.floor(at / nx) * dy]);
    throw new InputError(
      `the surface must rise above this base, but is at ${brief(lowest)} over ${where}`,
      place,
    );
  }
  const bounds: Bounds = { min: [min[0], min[1], base], max: [max[0], max[1], highest] };
  const [heightAt, isWithin] = [sampledField(table), withinBounds(bounds)];
  const slack = 1e-9 * (highest - base);
  const top = levelFace((x, y, z) => z - heightAt(x, y, 0), 0, [dx, dy, highest - base]);
  const weight = (index: number, count: number): number => (index % (count - 1) === 0 ? 0.5 : 1);
  const sum = values.reduce(
    (total, z, at) => total + weight(at % nx, nx) * weight(Math.floor(at / nx), ny) * (z - base),
    0,
  );
  return {
    kind: 'solid',
    bounds,
    thickness: Math.min(max[0] - min[0], max[1] - min[1], sum / ((nx - 1) * (ny - 1))),
    volume: sum * dx * dy,
    contains: (x, y, z) => isWithin(x, y, z) && z <= heightAt(x, y, 0) + slack,
    faceAt: nearestOf([top, ...boxFaces(bounds, false).slice(0, 5)]),
  };
}
