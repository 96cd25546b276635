import { locateInResult, sample, type GridResult, type Vector3 } from '@fieldline/mesh';
import { brief, briefPoint, InputError, type Place } from '@fieldline/script';
import { alignedList, parseNumbers, type Tool } from '@fieldline/toolkit';
import { meshBounds, meshUnit, readResult } from './results.ts';

/** Every quantity at a position given in mesh units. */
export function valuesAt(
  result: GridResult,
  position: Vector3,
  place: Place,
): Record<string, number> {
  const location = locateInResult(result, position);
  const point = `the point ${briefPoint(position)}`;
  if (location === 'unsolved') {
    throw new InputError(`${point} is in a void, where nothing was solved`, place);
  }
  if (location === 'outside') {
    const { min, max } = meshBounds(result);
    const extent = `${briefPoint(min)} to ${briefPoint(max)} ${meshUnit(result)}`.trimEnd();
    throw new InputError(`${point} is outside the mesh, which runs from ${extent}`, place);
  }
  return Object.fromEntries(
    result.quantities.map((quantity) => [quantity.name, sample(result, quantity, location)]),
  );
}

/** The values become the summary's metrics, and `describe` gets them as text with their units. */
export function analyzeTool(point: string | undefined, describe: (text: string) => void): Tool {
  return {
    name: 'analyze',
    extensions: [],
    takesResult: true,
    isQuery: true,
    async run(job) {
      if (point === undefined) throw new InputError('say what to find, with --point X,Y,Z');
      const position = parseNumbers(
        'point',
        job.parameters.expand(point, { file: '--point' }),
        'X,Y,Z',
      ) as Vector3;
      if (job.options.check) return;
      await job.progress('reading');
      job.read(job.input, (file) => {
        const result = readResult(file);
        const values = valuesAt(result, position, { file: file.name });
        Object.assign(job.metrics, values);
        const rows = result.quantities.map(
          ({ name, unit }) => [name, `${brief(values[name], 7)} ${unit}`.trimEnd()] as const,
        );
        const when = result.time === undefined ? '' : `, t = ${brief(result.time)} s`;
        const where = `${briefPoint(position)} ${meshUnit(result)}`.trimEnd();
        describe(`At ${where}${when}:\n${alignedList(rows)}`);
      });
    },
  };
}
