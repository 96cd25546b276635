// The quantities that a heatwave data file gives.
import {
  AXES,
  AXIS_NAMES,
  nodeGradient,
  type Axis,
  type GridResult,
  type Interpolant,
  type Quantity,
} from '@fieldline/mesh';
import type { HeatData } from './heat-data.ts';

export function heatResult(data: HeatData): GridResult {
  const { grid, temperature, conductivity, specificHeat, powerDensity } = data;
  /** Fourier's law, F = −k ∇T. */
  const flux = (axis: Axis, cell: number, interpolant: Interpolant): number =>
    0 -
    conductivity(cell) *
      interpolant((node) => nodeGradient(grid, temperature, node, grid.cellRegion[cell])[axis]);
  const quantities: Quantity[] = [
    {
      name: 'temperature',
      label: 'Temperature',
      unit: '°C',
      valueIn: (_, interpolant) => interpolant((node) => temperature[node]),
    },
    ...AXES.map((axis) => ({
      name: `heatFlux${AXIS_NAMES[axis].toUpperCase()}`,
      label: `Heat flux along ${AXIS_NAMES[axis]}`,
      unit: 'W/m²',
      valueIn: (cell: number, interpolant: Interpolant) => flux(axis, cell, interpolant),
    })),
    {
      name: 'heatFlux',
      label: 'Heat flux',
      unit: 'W/m²',
      valueIn: (cell, interpolant) => Math.hypot(...AXES.map((a) => flux(a, cell, interpolant))),
    },
    { name: 'conductivity', label: 'Conductivity', unit: 'W/m·K', valueIn: conductivity },
    { name: 'specificHeat', label: 'Specific heat', unit: 'J/kg·K', valueIn: specificHeat },
    { name: 'powerDensity', label: 'Power density', unit: 'W/m³', valueIn: powerDensity },
  ];
  return {
    grid,
    unitsPerMetre: data.unitsPerMetre,
    time: data.time > 0 ? data.time : undefined,
    quantities,
    isSolved: (cell) => conductivity(cell) > 0 || data.regions[grid.cellRegion[cell] - 1].fixed,
  };
}
