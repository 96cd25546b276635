import { readDataImage, readIntervalBounds, readPicture } from '@fieldline/formats/geometry';
import { countBelow } from '@fieldline/mesh';
import { brief, InputError, type Token } from '@fieldline/script';
import type { Job, Listing } from '@fieldline/toolkit';
import type { Labels } from '../labels.ts';
import type { Box, ImageSection } from '../model.ts';
import { cellArea, cellCentre, type PlaneMesh } from '../plane-mesh.ts';
import { smoothBorders } from './smooth-borders.ts';
import { dataSource, pictureSource, type ImageSource } from './sources.ts';

const HISTOGRAM_BINS = 20;

/** Gives each interval that holds the value at some element's centre a region of its own. */
export function applyImage(
  image: ImageSection,
  mesh: PlaneMesh,
  labels: Labels,
  job: Job,
  listing: Listing,
): void {
  const find = (what: string, { text, place }: Token): string => job.find(what, [text], place);
  const name = image.picture?.name ?? (image.dataFile as Token);
  const source = image.picture
    ? pictureSource(
        job.read(find('picture', name), readPicture),
        image.measure ?? 'Lightness',
        rectangleOf(image.picture.corners, mesh),
      )
    : dataSource(job.read(find('data file', name), readDataImage));
  const [least, most] = rangeOf(source);
  if (least > most)
    throw new InputError(
      'no pixel of this picture has a value: all are grey or transparent',
      name.place,
    );
  const bounds = image.intervalFile
    ? job.read(find('interval file', image.intervalFile), readIntervalBounds)
    : evenBounds(image, least, most);
  const intervals = bounds
    .slice(1)
    .map(() => ({ cells: [] as number[], area: 0, integral: 0, region: 0 }));
  labels.cellRegion.forEach((region, cell) => {
    const value = region > 0 ? source.valueAt(cellCentre(mesh, cell)) : NaN;
    const interval = intervals[intervalOf(bounds, value)];
    if (!interval) return;
    interval.cells.push(cell);
    interval.area += cellArea(mesh, cell);
    interval.integral += value * cellArea(mesh, cell);
  });
  if (intervals.every(({ cells }) => cells.length === 0)) {
    throw new InputError(
      `this image gives no element a region: its values run from ${brief(least)} to ${brief(most)}`,
      name.place,
      'Check its position and its intervals.',
    );
  }
  const nameOf = (index: number): string => `ImageInt${String(index + 1).padStart(3, '0')}`;
  intervals.forEach((interval, index) => {
    if (interval.cells.length > 0)
      interval.region = labels.addRegion({ name: nameOf(index), place: image.place });
    for (const cell of interval.cells) labels.claim(mesh, cell, interval.region);
  });
  smoothBorders(mesh, labels.cellRegion, image.smoothing);
  listing.section(`Image ${name.text}`);
  listing.table([['From', 'To', 'Samples'], ...histogram(source, least, most)]);
  listing.line('');
  listing.table([
    ['Interval', 'FMin', 'FMax', 'FAverage', 'Elements', 'Region', 'Name'],
    ...intervals.map(({ cells, area, integral, region }, index) => {
      const filled =
        region > 0
          ? [brief(integral / area, 4), `${cells.length}`, `${region}`, nameOf(index)]
          : ['', '0', '', ''];
      return [`${index + 1}`, brief(bounds[index], 4), brief(bounds[index + 1], 4), ...filled];
    }),
  ]);
}

function rectangleOf([x1, y1, x2, y2]: readonly number[], { x, y, graph }: PlaneMesh): Box {
  if (x1 !== undefined) return { min: [x1, y1], max: [x2, y2] };
  if (!graph.frame.isPolar) return graph.frame.box;
  const [[left, right], [low, high]] = [x, y].map((values) => rangeOf({ values }));
  return { min: [left, low], max: [right, high] };
}

function rangeOf({ values }: Pick<ImageSource, 'values'>): number[] {
  return [
    values.reduce((least, value) => (value < least ? value : least), Infinity),
    values.reduce((most, value) => (value > most ? value : most), -Infinity),
  ];
}

function evenBounds(
  {
    intervals = { count: 10, isLogarithmic: false },
    place,
  }: Pick<ImageSection, 'intervals' | 'place'>,
  least: number,
  most: number,
): number[] {
  const { count, isLogarithmic } = intervals;
  if (isLogarithmic && least <= 0)
    throw new InputError(
      `Log intervals need values above 0, and this image goes down to ${brief(least)}`,
      place,
    );
  const at = (share: number): number =>
    isLogarithmic ? least * (most / least) ** share : least + share * (most - least);
  return Array.from({ length: count + 1 }, (_, n) => (n === count ? most : at(n / count)));
}

/** An interval holds its lower bound, and the last holds its upper one too. Gives −1 for none. */
function intervalOf(bounds: readonly number[], value: number): number {
  if (!(value >= bounds[0] && value <= bounds[bounds.length - 1])) return -1;
  const above = countBelow(bounds, value);
  return Math.min(bounds[above] === value ? above : above - 1, bounds.length - 2);
}

function histogram({ values }: ImageSource, least: number, most: number): string[][] {
  const bounds = evenBounds(
    {
      intervals: { count: least < most ? HISTOGRAM_BINS : 1, isLogarithmic: false },
      place: { file: '' },
    },
    least,
    most,
  );
  const counts = new Float64Array(bounds.length - 1);
  for (const value of values) if (!Number.isNaN(value)) counts[intervalOf(bounds, value)]++;
  return Array.from(counts, (count, at) => [
    brief(bounds[at], 4),
    brief(bounds[at + 1], 4),
    `${count}`,
  ]);
}
