// What a slice of regions shows beside its elements: x, y and z of points, in mesh units, by region.
import { MAX_NODES, type Result } from '@fieldline/fem';
import { InputError, type Place } from '@fieldline/script';

export type Marks = ReadonlyMap<number, readonly number[]>;

function addMark(
  marks: Map<number, number[]>,
  { domain, unitsPerMetre = 1 }: Result,
  region: number,
  ...nodes: number[]
): void {
  if (!marks.has(region)) marks.set(region, []);
  for (const node of nodes)
    marks.get(region)?.push(...domain.coordinates.map((values) => unitsPerMetre * values[node]));
}

/** Regions that have no elements: both ends of their edges, and their lone nodes twice. */
export function openRegionMarks(result: Result): Marks {
  const { domain } = result;
  const marks = new Map<number, number[]>();
  const nodes = new Int32Array(MAX_NODES);
  domain.cellRegion.forEach((region, cell) => {
    if (domain.typeOf(cell)) return;
    const size = domain.nodesOf(cell, nodes);
    addMark(marks, result, region, nodes[0], nodes[Math.min(1, size - 1)]);
  });
  const drawn = new Set([0, ...new Set(domain.cellRegion)]);
  domain.nodeRegion?.forEach(
    (region, node) => drawn.has(region) || addMark(marks, result, region, node, node),
  );
  return marks;
}

/** Each node of a flat mesh, or of the `layer` of a solid one, twice. */
export function nodeMarks(
  result: Result,
  layer: readonly number[] | undefined,
  place: Place,
): Marks {
  const { nodeRegion, dimension } = result.domain;
  if (!nodeRegion) throw new InputError('the nodes of this mesh have no regions', place);
  if (dimension === 3 && !layer)
    throw new InputError(
      'a plane passes between the nodes',
      place,
      'Choose a "layer" of a structured mesh.',
    );
  const marks = new Map<number, number[]>();
  for (const node of layer ?? nodeRegion.keys())
    addMark(marks, result, nodeRegion[node], node, node);
  return marks;
}
