// Adding nodes to a mesh and taking them away, with all that they carry.
import { blockRanges, indicesWhere, pickRows, type Group, type Mesh } from '@fieldline/mesh';

/** A field is blended after `into`, and the result goes through `back`. */
export interface Interpolation {
  into(value: number): number;
  back(value: number): number;
}

export const INTERPOLATIONS = {
  linear: { into: (value) => value, back: (value) => value },
  log: { into: Math.log, back: Math.exp },
  asinh: { into: Math.asinh, back: Math.sinh },
} as const satisfies Record<string, Interpolation>;

export type Interpolations = ReadonlyMap<string, Interpolation>;

export function nodeCountOf({ points }: Pick<Mesh, 'points'>): number {
  return points.length / 3;
}

/** Nodes to come, each a blend of earlier ones. */
export class NewNodes {
  readonly first: number;
  private readonly ends: number[] = [];
  private readonly sources: number[] = [];
  private readonly weights: number[] = [];

  constructor(first: number) {
    this.first = first;
  }

  get count(): number {
    return this.ends.length;
  }

  /** Gives its number. The weights are equal unless given. */
  add(sources: readonly number[], weights?: readonly number[]): number {
    for (let at = 0; at < sources.length; at++) {
      this.sources.push(sources[at]);
      this.weights.push(weights ? weights[at] : 1 / sources.length);
    }
    return this.first + this.ends.push(this.sources.length) - 1;
  }

  /** Where all the sources agree, the blend is exactly their value. */
  blended(
    values: Float64Array,
    width: number,
    { into, back }: Interpolation = INTERPOLATIONS.linear,
  ): Float64Array {
    const { ends, sources, weights, first } = this;
    const all = new Float64Array(width * (first + ends.length));
    all.set(values);
    for (let node = 0, start = 0; node < ends.length; start = ends[node++]) {
      for (let part = 0; part < width; part++) {
        const one = all[width * sources[start] + part];
        let sum = 0;
        let isUniform = true;
        for (let at = start; at < ends[node]; at++) {
          const value = all[width * sources[at] + part];
          isUniform &&= value === one;
          if (weights[at] !== 0) sum += weights[at] * into(value);
        }
        all[width * (first + node) + part] = isUniform ? one : back(sum);
      }
    }
    return all;
  }

  /** For labels: the one that all the sources share, or else 0. */
  shared(values: Int32Array, width = 1): Int32Array {
    const { ends, sources, first } = this;
    const all = new Int32Array(width * (first + ends.length));
    all.set(values);
    for (let node = 0, start = 0; node < ends.length; start = ends[node++]) {
      for (let part = 0; part < width; part++) {
        let label = all[width * sources[start] + part];
        for (let at = start; at < ends[node]; at++)
          if (all[width * sources[at] + part] !== label) label = 0;
        all[width * (first + node) + part] = label;
      }
    }
    return all;
  }
}

/** Carries groups over to new things, by way of a mask of the `count` old ones. */
export function mapGroups(
  groups: readonly Group[],
  count: number,
  map: (mask: Int32Array) => Int32Array,
): Group[] {
  return groups.map(({ name, members }) => {
    const mask = new Int32Array(count);
    for (const member of members) mask[member] = 1;
    const mapped = map(mask);
    return { name, members: indicesWhere(mapped.length, (at) => mapped[at] !== 0) };
  });
}

/** `mesh` may already have cells on the new nodes. One between two regions takes that of a cell. */
export function withNodes(mesh: Mesh, added: NewNodes, interpolations?: Interpolations): Mesh {
  if (added.count === 0) return mesh;
  const nodeRegion = mesh.nodeRegion && added.shared(mesh.nodeRegion);
  for (const { nodes, first, width } of nodeRegion ? blockRanges(mesh.blocks) : []) {
    nodes.forEach((node, at) => {
      if (nodeRegion && node >= added.first)
        nodeRegion[node] ||= mesh.cellRegion[first + Math.floor(at / width)];
    });
  }
  return {
    ...mesh,
    points: added.blended(mesh.points, 3),
    nodeRegion,
    nodeGroups: mapGroups(mesh.nodeGroups, added.first, (mask) => added.shared(mask)),
    nodeFields: mesh.nodeFields.map(({ name, components, values }) => ({
      name,
      components,
      values:
        values instanceof Int32Array
          ? added.shared(values, components)
          : added.blended(values, components, interpolations?.get(name)),
    })),
  };
}

/** The mesh with these nodes, in this order. The cells are left as they are. */
export function pickNodes(mesh: Mesh, picked: Int32Array): Mesh {
  return {
    ...mesh,
    points: pickRows(mesh.points, 3, picked),
    nodeRegion: mesh.nodeRegion && pickRows(mesh.nodeRegion, 1, picked),
    nodeGroups: mapGroups(mesh.nodeGroups, nodeCountOf(mesh), (mask) => pickRows(mask, 1, picked)),
    nodeFields: mesh.nodeFields.map((field) => ({
      ...field,
      values: pickRows(field.values, field.components, picked),
    })),
  };
}

/** Has the cells use `numbers[node]` in place of each node. */
export function redirected(mesh: Mesh, numbers: Int32Array): Mesh {
  return {
    ...mesh,
    blocks: mesh.blocks.map(({ type, nodes }) => ({ type, nodes: pickRows(numbers, 1, nodes) })),
  };
}

/** No cell may use a node that goes. */
export function keepNodes(mesh: Mesh, keeps: (node: number) => boolean): Mesh {
  const kept = indicesWhere(nodeCountOf(mesh), keeps);
  if (kept.length === nodeCountOf(mesh)) return mesh;
  const numbers = new Int32Array(nodeCountOf(mesh));
  kept.forEach((node, number) => (numbers[node] = number));
  return pickNodes(redirected(mesh, numbers), kept);
}

export function usedNodes(mesh: Mesh): Uint8Array {
  const isUsed = new Uint8Array(nodeCountOf(mesh));
  for (const { nodes } of mesh.blocks)
    for (let at = 0; at < nodes.length; at++) isUsed[nodes[at]] = 1;
  return isUsed;
}

export function withoutUnusedNodes(mesh: Mesh): Mesh {
  const isUsed = usedNodes(mesh);
  return keepNodes(mesh, (node) => isUsed[node] === 1);
}
