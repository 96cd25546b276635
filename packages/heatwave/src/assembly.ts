// Trilinear finite elements with lumped capacity, as a network of conductances.
//
// A box is integrated at its corners. That rule is of second order and passes the patch test
// beside Gauss-integrated neighbours, and it couples a node only to its six axial neighbours, all
// with positive conductance. Only distorted elements add links across their diagonals.
import { cornerOffsets, gatherCorners, nodeCount, type HexGrid } from '@fieldline/mesh';
import {
  allocateStencil,
  allocateVector,
  sliceLinks,
  type Arena,
  type Network,
  type RowList,
  type Stencil,
} from '@fieldline/numerics';
import { DiagonalLinks } from './diagonal-links.ts';
import { ElementIntegrals } from './element.ts';
import type { Regions } from './regions.ts';

export interface Assembly {
  /** W/K between nodes, and J/K at them. */
  readonly network: Network;
  /** W at each node; undefined if there are no sources. */
  readonly source: Float32Array | undefined;
}

/** An element that is inside out. */
export class InvertedElement extends Error {
  readonly cell: number;

  constructor(cell: number) {
    super('inverted element');
    this.cell = cell;
  }
}

/** The nodal totals of the properties that are given per unit volume. */
interface Lumped {
  readonly perVolume: Float64Array;
  readonly totals: Float32Array;
}

export function assemble(
  arena: Arena,
  grid: HexGrid,
  isBox: Uint8Array,
  regions: Regions,
): Assembly {
  const size = nodeCount(grid);
  const stencil = allocateStencil(arena, grid.nx, grid.ny, grid.nz);
  const [capacity, source] = [regions.heatCapacity, regions.source].map((perVolume) =>
    perVolume.some((value) => value !== 0)
      ? { perVolume, totals: allocateVector(arena, Float32Array, { size }) }
      : undefined,
  );
  const lumped = [capacity, source].filter((property) => property !== undefined);
  addBoxConductances(grid, isBox, regions.conductivity, stencil);
  for (const property of lumped) addBoxShares(grid, isBox, property);
  const rows = addDistortedElements(grid, isBox, regions.conductivity, stencil, lumped);
  return {
    network: { size, stencil, links: sliceLinks(arena, rows), capacity: capacity?.totals },
    source: source?.totals,
  };
}

/** Each of a box's four edges along an axis carries a quarter of k · area / length. */
function addBoxConductances(
  { nx, ny, x, y, z, cellRegion }: HexGrid,
  isBox: Uint8Array,
  conductivity: Float64Array,
  { edges: [edgesX, edgesY, edgesZ] }: Stencil,
): void {
  const plane = nx * ny;
  for (let cell = 0; cell < isBox.length; cell++) {
    if (isBox[cell] === 0) continue;
    const dx = x[cell + 1] - x[cell];
    const dy = y[cell + nx] - y[cell];
    const dz = z[cell + plane] - z[cell];
    const quarter = (conductivity[cellRegion[cell]] * dx * dy * dz) / 4;
    addToFour(edgesX, cell, nx, plane, quarter / (dx * dx));
    addToFour(edgesY, cell, 1, plane, quarter / (dy * dy));
    addToFour(edgesZ, cell, 1, nx, quarter / (dz * dz));
  }
}

function addBoxShares(
  { nx, ny, x, y, z, cellRegion }: HexGrid,
  isBox: Uint8Array,
  { perVolume, totals }: Lumped,
): void {
  const plane = nx * ny;
  for (let cell = 0; cell < isBox.length; cell++) {
    const density = perVolume[cellRegion[cell]];
    if (isBox[cell] === 0 || density === 0) continue;
    const volume = (x[cell + 1] - x[cell]) * (y[cell + nx] - y[cell]) * (z[cell + plane] - z[cell]);
    addToFour(totals, cell, nx, plane, (density * volume) / 8);
    addToFour(totals, cell + 1, nx, plane, (density * volume) / 8);
  }
}

function addToFour(
  array: Float32Array,
  at: number,
  stepA: number,
  stepB: number,
  value: number,
): void {
  array[at] += value;
  array[at + stepA] += value;
  array[at + stepB] += value;
  array[at + stepA + stepB] += value;
}

function addDistortedElements(
  grid: HexGrid,
  isBox: Uint8Array,
  conductivity: Float64Array,
  { edges }: Stencil,
  lumped: readonly Lumped[],
): RowList {
  const { cellRegion } = grid;
  const offsets = cornerOffsets(grid);
  const corners = new Float64Array(24);
  const element = new ElementIntegrals();
  const links = new DiagonalLinks(grid);
  for (let cell = isBox.indexOf(0); cell >= 0; cell = isBox.indexOf(0, cell + 1)) {
    const region = cellRegion[cell];
    if (conductivity[region] === 0) continue;
    if (!element.integrate(gatherCorners(grid, cell, corners))) throw new InvertedElement(cell);
    for (let a = 0; a < 8; a++) {
      const node = cell + offsets[a];
      for (const { perVolume, totals } of lumped)
        totals[node] += perVolume[region] * element.volumes[a];
      for (let b = a + 1; b < 8; b++) {
        const conductance = conductivity[region] * element.couplings[8 * a + b];
        const apart = a ^ b;
        if (apart === 1 || apart === 2 || apart === 4) {
          edges[apart >> 1][node] += conductance;
        } else {
          links.add(node, a, b, conductance);
          links.add(cell + offsets[b], b, a, conductance);
        }
      }
    }
  }
  return links.toRows();
}
