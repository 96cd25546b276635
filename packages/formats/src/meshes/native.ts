// Fieldline's own results as unstructured meshes.
import { filledCells, meshOfHexGrid, newMesh, type Field, type Mesh } from '@fieldline/mesh';
import type { HeatData } from '../heat-data.ts';
import type { Probe } from '../probe.ts';
import { scalarField } from './label-arrays.ts';

/** Positions are in metres, as in the file. */
export function meshOfHeatData(data: HeatData): Mesh {
  const cells = filledCells(data.grid);
  const region = (cell: number): HeatData['regions'][number] | undefined =>
    data.regions[data.grid.cellRegion[cell] - 1];
  const byCell = (name: string, valueIn: (cell: number) => number): Field => {
    const values = new Float64Array(cells.length);
    for (let at = 0; at < cells.length; at++) values[at] = valueIn(cells[at]);
    return scalarField(name, values);
  };
  const ofRegions = (['density', 'emissivity'] as const).filter((name) =>
    data.regions.some((each) => each[name] !== 0),
  );
  return {
    ...meshOfHexGrid(data.grid),
    nodeFields: [scalarField('temperature', data.temperature)],
    cellFields: [
      byCell('conductivity', data.conductivity),
      byCell('specificHeat', data.specificHeat),
      byCell('powerDensity', data.powerDensity),
      byCell('fixed', (cell) => Number(region(cell)?.fixed ?? false)),
      ...ofRegions.map((name) => byCell(name, (cell) => region(cell)?.[name] ?? 0)),
    ],
    time: data.time > 0 ? data.time : undefined,
  };
}

/** One vertex at the probe's position for each sample, with its time and its values. */
export function meshOfProbe({ position, times, quantities, region }: Probe): Mesh {
  const points = new Float64Array(3 * times.length).map((_, at) => position[at % 3] ?? 0);
  const nodes = Int32Array.from(times.keys());
  return newMesh(points, [{ type: 'vertex', nodes }], {
    cellRegion: new Int32Array(times.length).fill(region),
    nodeFields: [
      scalarField('time', Float64Array.from(times)),
      ...quantities.map(({ label, conversion, values }) =>
        scalarField(
          label,
          Float64Array.from(values, (value) => value * conversion),
        ),
      ),
    ],
  });
}
