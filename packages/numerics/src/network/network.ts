import type { Arena, ArrayType } from '../parallel/arena.ts';
import { paddedSize, type Slices } from './rows.ts';

/** The conductances between neighbours along the axes of a structured grid. */
export interface Stencil {
  /** The steps in node index along x, y and z. */
  readonly strides: readonly [1, number, number];
  /** By axis and node: the conductance to the next node; 0 where there is none. */
  readonly edges: readonly [Float32Array, Float32Array, Float32Array];
}

/**
 * Nodes joined by conductances: (K u)ᵢ = Σ cᵢⱼ (uᵢ − uⱼ) + groundᵢ uᵢ. Every symmetric diffusion
 * matrix has this form. Single precision is enough for c, because rounding one changes the material
 * by 6e-8 and leaves the sum of all flows exactly zero. All arrays are in the arena.
 */
export interface Network {
  readonly size: number;
  readonly stencil?: Stencil;
  /** The conductances that the stencil does not hold, each listed from both its ends. */
  readonly links: Slices;
  /** Only coarse levels have it: the conductance to nodes that are held. */
  readonly ground?: Float32Array;
  /** The lumped mass, for problems in time. */
  readonly capacity?: Float32Array;
}

/** A vector for a network; the stencil reads a plane of nodes beyond each end. */
export function allocateVector<View>(
  arena: Arena,
  type: ArrayType<View>,
  { size, stencil }: { size: number; stencil?: Pick<Stencil, 'strides'> },
): View {
  return arena.allocate(type, paddedSize(size), stencil?.strides[2] ?? 0);
}

export function allocateStencil(arena: Arena, nx: number, ny: number, nz: number): Stencil {
  const strides = [1, nx, nx * ny] as const;
  const edges = (): Float32Array =>
    allocateVector(arena, Float32Array, { size: nx * ny * nz, stencil: { strides } });
  return { strides, edges: [edges(), edges(), edges()] };
}

/** The network as the kernels see it: the words of assembly/layout.ts. */
export function describeNetwork(arena: Arena, network: Network): Uint32Array {
  const { stencil, links, ground, capacity } = network;
  const words = arena.allocate(Uint32Array, 8);
  if (stencil) {
    words.set([...stencil.edges.map((edges) => edges.byteOffset), ...stencil.strides.slice(1)]);
  }
  words.set([links.starts.byteOffset, ground?.byteOffset ?? 0, capacity?.byteOffset ?? 0], 5);
  return words;
}

/** Lists the neighbours of one node at a time, for the set-up code. */
export class Neighbours {
  readonly nodes: Int32Array;
  readonly conductances: Float32Array;
  private readonly network: Network;

  constructor(network: Network) {
    const { starts } = network.links;
    let widest = 0;
    for (let index = 1; index < starts.length; index++) {
      widest = Math.max(widest, (starts[index] - starts[index - 1]) / 32);
    }
    this.nodes = new Int32Array(widest + 6);
    this.conductances = new Float32Array(widest + 6);
    this.network = network;
  }

  /** Fills `nodes` and `conductances`, and returns how many there are. */
  of(node: number): number {
    const { nodes, conductances } = this;
    const { stencil, links } = this.network;
    let count = 0;
    for (let axis = 0; stencil !== undefined && axis < 3; axis++) {
      const edges = stencil.edges[axis];
      const stride = stencil.strides[axis];
      if (edges[node] !== 0) {
        nodes[count] = node + stride;
        conductances[count++] = edges[node];
      }
      if (node >= stride && edges[node - stride] !== 0) {
        nodes[count] = node - stride;
        conductances[count++] = edges[node - stride];
      }
    }
    const { starts, offsets, values } = links;
    const first = starts[0];
    const end = (starts[(node >> 2) + 1] - first) >>> 2;
    for (let at = ((starts[node >> 2] - first) >>> 2) + (node & 3); at < end; at += 8) {
      if (values[at + 4] === 0) continue;
      nodes[count] = offsets[at] >>> 2;
      conductances[count++] = values[at + 4];
    }
    return count;
  }
}
