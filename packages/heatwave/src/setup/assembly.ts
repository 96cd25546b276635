// The elements as a network of conductances, W/K, and capacities, J/K.
import { assembleCouplings, cellsWhere, Element, InvertedElement, nodeGraph } from '@fieldline/fem';
import { nodeIndices, strides } from '@fieldline/mesh';
import {
  allocateStencil,
  allocateVector,
  linkSlot,
  RowList,
  sliceLinks,
  type Arena,
  type Network,
  type Stencil,
} from '@fieldline/numerics';
import { InputError } from '@fieldline/script';
import { conducts, meshPlace, type Material } from '../model.ts';
import { addGridShares, gridConductances } from './grid-assembly.ts';
import type { Layout } from './layout.ts';
import { spellPoint } from './mesh.ts';
import { PairList, type Pairs } from './pairs.ts';

/** The links of a material whose conductivity varies, for a conductivity of 1. */
export interface VaryingLinks extends Pairs {
  readonly material: Material;
  /** For each end of each link: where its conductance stands, in singles from the start of the arena. */
  readonly slots: Uint32Array;
}

export interface Assembly {
  readonly network: Network;
  /** Their conductances in the network are yet to be set. */
  readonly varying: readonly VaryingLinks[];
}

export function assemble(arena: Arena, layout: Layout): Assembly {
  try {
    return assembleNetwork(arena, layout);
  } catch (error) {
    if (!(error instanceof InvertedElement)) throw error;
    const { domain, script } = layout;
    const element = new Element(domain).load(error.cell);
    element.moveTo(element.reference.nodes[0]);
    const name = domain.grid ? `[${nodeIndices(domain.grid, error.cell).join(', ')}]` : error.cell;
    throw new InputError(
      `element ${name} of the mesh, at ${spellPoint(script, element.position)}, is inverted${domain.grid ? '' : ' or has no size'}`,
      meshPlace(script),
      domain.grid
        ? 'Make the mesh again with AutoCorrect on.'
        : 'If its nodes are only in the wrong order, fieldline convert --orient mends it.',
    );
  }
}

function assembleNetwork(arena: Arena, layout: Layout): Assembly {
  const { domain, regions, isBox } = layout;
  const { grid, nodeCount: size } = domain;
  const constant = regions.table((m) =>
    conducts(m) && typeof m.conductivity === 'number' ? m.conductivity : 0,
  );
  const stencil = grid && allocateStencil(arena, grid.nx, grid.ny, grid.nz);
  const rows =
    grid && isBox && stencil
      ? gridConductances(layout, grid, isBox, constant, stencil.edges)
      : undefined;
  const materials = regions
    .conductors()
    .filter(({ conductivity }) => typeof conductivity === 'object');
  if (rows && materials.length === 0)
    return { network: { size, stencil, links: sliceLinks(arena, rows) }, varying: [] };
  const own = materials.map((material) =>
    pairsOf(
      layout,
      regions.table((m) => Number(m === material)),
    ),
  );
  const { links, slots } = joinLinks(arena, size, stencil, [
    rows ? pairsOfRows(rows) : pairsOf(layout, constant),
    ...own,
  ]);
  return {
    network: { size, stencil, links },
    varying: own.map((pairs, at) => ({ ...pairs, material: materials[at], slots: slots[at + 1] })),
  };
}

function pairsOfRows({ starts, columns, values }: RowList, list = new PairList()): Pairs {
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++)
      if (columns[at] > row) list.add(row, columns[at], values[at]);
  }
  return list.finish();
}

/** Round-off leaves a trace of the links that a right angle cancels. Under this share of a row, they go. */
const TRACE = 1e-10;

/** `conductivity` is by region. */
function pairsOf(layout: Layout, conductivity: Float64Array): Pairs {
  const { domain, isBox, anisotropy } = layout;
  const list = new PairList();
  if (domain.grid && isBox) {
    const [x, y, z] = [0, 1, 2].map(() => new Float32Array(domain.nodeCount));
    const rows = gridConductances(layout, domain.grid, isBox, conductivity, [x, y, z]);
    const [, row, plane] = strides(domain.grid);
    for (let node = 0; node < x.length; node++) {
      list.add(node, node + 1, x[node]);
      list.add(node, node + row, y[node]);
      list.add(node, node + plane, z[node]);
    }
    return pairsOfRows(rows, list);
  }
  const valueIn = (cell: number): number => conductivity[domain.cellRegion[cell]];
  const cells = cellsWhere(domain, (cell) => valueIn(cell) > 0);
  const graph = nodeGraph(domain, cells);
  const values = assembleCouplings(domain, cells, graph, valueIn, anisotropy);
  const { starts, columns } = graph;
  const strongest = new Float64Array(domain.nodeCount);
  const forEachPair = (visit: (row: number, at: number) => void): void => {
    for (let row = 0; row < domain.nodeCount; row++)
      for (let at = starts[row]; at < starts[row + 1]; at++) visit(row, at);
  };
  forEachPair((row, at) => {
    strongest[row] = Math.max(strongest[row], values[at]);
    strongest[columns[at]] = Math.max(strongest[columns[at]], values[at]);
  });
  forEachPair((row, at) => {
    const isTrace = Math.abs(values[at]) < TRACE * Math.min(strongest[row], strongest[columns[at]]);
    if (!isTrace || anisotropy) list.add(row, columns[at], values[at]);
  });
  return list.finish();
}

/** The first list is constant. The links of the others go in the stencil where it has room. */
function joinLinks(
  arena: Arena,
  size: number,
  stencil: Stencil | undefined,
  lists: readonly Pairs[],
): { links: Network['links']; slots: Uint32Array[] } {
  const axisOf = (list: number, from: number, to: number): number =>
    list > 0 && stencil ? stencil.strides.indexOf(Math.abs(to - from)) : -1;
  const forEachEnd = (
    visit: (list: number, end: number, row: number, column: number) => void,
  ): void =>
    lists.forEach(({ nodes }, list) =>
      nodes.forEach((row, end) => visit(list, end, row, nodes[end ^ 1])),
    );
  const lengths = new Int32Array(size);
  forEachEnd((list, _, row, column) => axisOf(list, row, column) < 0 && lengths[row]++);
  const rows = new RowList(
    size,
    lengths.reduce((sum, length) => sum + length, 0),
  );
  lengths.forEach((length, row) => (rows.starts[row + 1] = rows.starts[row] + length));
  lengths.fill(0);
  const slots = lists.map(({ nodes }, list) => new Uint32Array(list > 0 ? nodes.length : 0));
  forEachEnd((list, end, row, column) => {
    if (axisOf(list, row, column) >= 0) return;
    if (list > 0) slots[list][end] = lengths[row];
    const at = rows.starts[row] + lengths[row]++;
    rows.columns[at] = column;
    rows.values[at] = list > 0 ? 0 : lists[0].conductances[end >> 1];
  });
  const links = sliceLinks(arena, rows);
  if (lists.length === 1) return { links, slots };
  forEachEnd((list, end, row, column) => {
    const edges = stencil?.edges[axisOf(list, row, column)];
    if (edges) slots[list][end] = edges.byteOffset / 4 + Math.min(row, column);
    else if (list > 0)
      slots[list][end] = links.values.byteOffset / 4 + linkSlot(links, row, slots[list][end]);
  });
  return { links, slots };
}

/** Each node's positive share of something that conductors have per unit volume; undefined if there is none. */
export function lumpedShares(
  arena: Arena,
  layout: Layout,
  network: Network,
  perVolume: (material: Material) => number,
): Float32Array | undefined {
  const { domain, isBox, regions } = layout;
  const materials = regions.conductors().filter((material) => perVolume(material) !== 0);
  if (materials.length === 0) return undefined;
  const totals = allocateVector(arena, Float32Array, network);
  if (domain.grid && isBox) {
    const byRegion = regions.table((material) =>
      materials.includes(material) ? perVolume(material) : 0,
    );
    addGridShares(domain.grid, isBox, layout.masses, byRegion, totals);
    return totals;
  }
  for (const material of materials) {
    const { nodes, lumps } = layout.massOf(material);
    const density = perVolume(material);
    nodes.forEach((node, at) => (totals[node] += density * lumps[at]));
  }
  return totals;
}
