import { blockRanges, concatenated, pointAt, type Mesh } from '@fieldline/mesh';
import { numbersFrom } from '../edit/cells.ts';
import { nodeCountOf, pickNodes } from '../edit/nodes.ts';
import type { Signs } from '../geometry/geometry.ts';
import { outerSides, regionsAtNodes } from '../node-kinds.ts';
import { RELATIONS } from './regions.ts';
import { NODE_TYPES, type Deck, type MeshObject } from './state.ts';

export function typeOf(
  { geometry }: Deck,
  signs: Signs,
  isOuter: boolean,
  isShared: boolean,
): number {
  const { int, ini, rfl, fre, irb, ifb } = NODE_TYPES;
  if (!isOuter) return isShared ? ini : int;
  const isFree = [...geometry.surfaces.values()].some(
    (one) => one.isFree && RELATIONS.eq(one)(signs),
  );
  return isFree ? (isShared ? ifb : fre) : isShared ? irb : rfl;
}

/** Sets the types of the nodes of a mesh of simplices from its cells, and any materials that do not fit them. */
export function markTypes(deck: Deck, object: MeshObject): void {
  const { mesh, types } = object;
  const { lowest, shared } = regionsAtNodes(mesh);
  const outer = new Set(outerSides(mesh).flatMap(({ nodes }) => [...nodes]));
  const regions = mesh.nodeRegion as Int32Array;
  for (const node of object.liveNodes()) {
    const signs = outer.has(node)
      ? deck.geometry.signsAt(pointAt(mesh.points, node))
      : new Int8Array();
    types[node] = typeOf(deck, signs, outer.has(node), shared.has(node));
    regions[node] ||= lowest[node];
  }
}

/** Gives each material its own child of every interface node. The parent stays, in no cell. */
export function withChildren(mesh: Mesh): Mesh {
  const count = nodeCountOf(mesh);
  const { shared } = regionsAtNodes(mesh);
  const children = [...shared].flatMap(([parent, regions]) =>
    regions.map((region) => ({ parent, region })),
  );
  const numbers = new Map(
    children.map(({ parent, region }, at) => [`${parent} ${region}`, count + at]),
  );
  const parents = concatenated([
    numbersFrom(0, count),
    Int32Array.from(children, ({ parent }) => parent),
  ]);
  const whole = pickNodes(mesh, parents);
  // From a parent to its first child, from each to the next, and from the last back; counted from 1.
  const chain = new Int32Array(parents.length);
  children.forEach(({ parent, region }, at) => {
    chain[parent] ||= count + at + 1;
    chain[count + at] = children[at + 1]?.parent === parent ? count + at + 2 : parent + 1;
    whole.nodeRegion?.fill(region, count + at, count + at + 1);
    whole.nodeFields[0].values[parent] = NODE_TYPES.par;
  });
  const blocks = blockRanges(mesh.blocks).map(({ type, nodes, first, width }) => ({
    type,
    nodes: nodes.map((node, at) =>
      shared.has(node)
        ? (numbers.get(`${node} ${mesh.cellRegion[first + Math.floor(at / width)]}`) ?? node)
        : node,
    ),
  }));
  return {
    ...whole,
    blocks,
    nodeFields: [...whole.nodeFields, { name: 'isn', components: 1, values: chain }],
  };
}
