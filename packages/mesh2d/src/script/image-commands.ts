import {
  choice,
  commandsOn,
  InputError,
  integer,
  optional,
  real,
  rest,
  word,
  type Command,
} from '@fieldline/script';
import type { ImageSection } from '../model.ts';

const command = commandsOn<ImageSection>();

export const IMAGE_COMMANDS: readonly Command<ImageSection>[] = [
  command({
    name: 'ImageFile',
    args: [word('file'), { ...rest(real('corner')), syntax: '[x1 y1 x2 y2]' }],
    summary: 'A BMP, PNG or PCX picture, laid over a rectangle: by default the whole box.',
    apply(image, [name, corners], { place }) {
      if (
        corners.length > 0 &&
        !(corners.length === 4 && corners[2] > corners[0] && corners[3] > corners[1])
      ) {
        throw new InputError('give the lower corner of the rectangle, then the upper', place);
      }
      image.picture = { name, corners };
    },
  }),
  command({
    name: 'DataFile',
    args: [word('file')],
    summary: 'Values on a mesh of quadrilaterals, in place of a picture.',
    apply: (image, [name]) => (image.dataFile = name),
  }),
  command({
    name: 'IntervalType',
    args: [choice(['Lightness', 'Hue'])],
    summary: 'What to take from a picture: lightness, 0 to 100 (the default), or hue, 0 to 360.',
    apply: (image, [measure]) => (image.measure = measure),
  }),
  command({
    name: 'Intervals',
    args: [integer('count', { min: 1, max: 999 }), optional(choice(['Lin', 'Log']))],
    summary: 'Divides the range of the whole image evenly, or by equal ratios. Default: `10 Lin`.',
    apply: (image, [count, scale]) => (image.intervals = { count, isLogarithmic: scale === 'Log' }),
  }),
  command({
    name: 'IntervalFile',
    args: [word('file')],
    summary: 'The rising bounds of the intervals, in place of `Intervals`.',
    apply: (image, [name]) => (image.intervalFile = name),
  }),
  command({
    name: 'ImageSmooth',
    args: [integer('cycles', { min: 0, max: 1000 })],
    summary: 'Cycles that straighten the jagged borders between its regions. Default: 0.',
    apply: (image, [cycles]) => (image.smoothing = cycles),
  }),
];
