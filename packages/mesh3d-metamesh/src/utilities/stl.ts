import { basename, extname } from 'node:path';
import { readStl, writeStl, type Stl } from '@fieldline/formats/geometry';
import { InputError } from '@fieldline/script';
import {
  displayPath,
  parseNumbers,
  type Flags,
  type FlagValues,
  type Tool,
} from '@fieldline/toolkit';
import { describeHoles } from '../triangles/describe.ts';
import { mendSurface } from '../triangles/mend.ts';
import { flip } from '../triangles/orient.ts';
import { boundsMetrics, pointMetrics } from './metrics.ts';

export const STL_FLAGS = {
  scale: { type: 'text', describe: 'S or SX,SY,SZ: multiply the sizes; a negative factor mirrors' },
  about: {
    type: 'text',
    describe: 'X,Y,Z or centroid: the point that --scale keeps (default: 0,0,0)',
  },
  shift: { type: 'text', describe: 'X,Y,Z: move the model, after any scaling' },
  binary: { type: 'switch', describe: 'Write a binary file (default: the form of the original)' },
} as const satisfies Flags;

export function stlTool(flags: FlagValues<typeof STL_FLAGS>): Tool {
  const suffix = (flags.scale ? 'S' : '') + (flags.shift ? 'M' : '') + (flags.binary ? 'B' : '');
  return {
    name: 'stl',
    extensions: ['.stl'],
    takesResult: true,
    isQuery: suffix === '',
    prefixOf: (input) => basename(input, extname(input)) + suffix,
    async run(job) {
      const numbers = (
        flag: 'scale' | 'about' | 'shift',
        unset: string,
        ...forms: string[]
      ): number[] =>
        parseNumbers(
          flag,
          job.parameters.expand(flags[flag] ?? unset, { file: `--${flag}` }),
          ...forms,
        );
      const [sx, sy = sx, sz = sx] = numbers('scale', '1', 'S', 'SX,SY,SZ');
      const about =
        flags.about?.toLowerCase() === 'centroid' ? undefined : numbers('about', '0,0,0', 'X,Y,Z');
      const shift = numbers('shift', '0,0,0', 'X,Y,Z');
      if (sx * sy * sz === 0) throw new InputError('--scale cannot be 0');
      if (flags.about && !flags.scale) throw new InputError('--about goes with --scale');
      if (job.options.check) return;
      await job.progress('reading');
      const [stl, file] = [job.read(job.input, readStl), displayPath(job.input)];
      if (flags.scale || flags.shift) {
        transform(stl, [sx, sy, sz], about ?? mendSurface(stl, file).measures.centroid, shift);
      }
      const encoding = flags.binary ? 'binary' : stl.encoding;
      if (suffix && encoding === 'binary') stl.points.set(Float32Array.from(stl.points));
      if (!stl.points.every(Number.isFinite))
        throw new InputError('the model would be too large to write', { file });
      const { facets, shells, bounds, measures, holes, doubts, overlaps } = mendSurface(stl, file);
      for (const doubt of doubts) job.warn(doubt, { file });
      if (holes.length > 0)
        job.warn(`the surface is not closed: ${describeHoles(holes)}`, { file });
      else if (overlaps)
        job.warn('its bodies touch or overlap; the measures add them up', { file });
      const { area, volume, centroid } = measures;
      const inside =
        holes.length > 0 ? {} : { area, volume, ...pointMetrics('centroid', centroid) };
      const counts = {
        binary: Number(encoding === 'binary'),
        facets,
        surfaces: shells,
        holes: holes.length,
      };
      Object.assign(job.metrics, counts, boundsMetrics(bounds), inside);
      if (suffix) job.write('.stl', writeStl(stl, encoding));
    },
  };
}

function transform(
  stl: Stl,
  factors: readonly number[],
  about: readonly number[],
  shift: readonly number[],
): void {
  stl.points.forEach((value, at) => {
    const axis = at % 3;
    stl.points[at] = about[axis] + factors[axis] * (value - about[axis]) + shift[axis];
  });
  if (factors[0] * factors[1] * factors[2] > 0) return;
  for (let facet = 0; 3 * facet < stl.triangles.length; facet++) flip(stl, facet);
}
