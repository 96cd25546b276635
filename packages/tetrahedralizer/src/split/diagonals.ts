import { blockRanges, groupsOf, shapeOf, type Mesh } from '@fieldline/mesh';
import { nodeCountOf } from '../edit/nodes.ts';

/**
 * Decides how each quadrilateral is divided, so that both its cells agree: from its node of lowest
 * rank (Dompierre and others, 1999), unless it has been turned.
 */
export class Diagonals {
  private readonly ranks: Int32Array;
  private readonly turned = new Set<number>();
  private readonly hasTurned: Uint8Array;

  /** `ranks` are all different. */
  constructor(ranks: Int32Array) {
    this.ranks = ranks;
    this.hasTurned = new Uint8Array(ranks.length);
  }

  /** Whether it is divided from b to d. */
  isFromSecond(a: number, b: number, c: number, d: number): boolean {
    const { ranks } = this;
    const byRule = Math.min(ranks[b], ranks[d]) < Math.min(ranks[a], ranks[c]);
    return this.hasTurned[a] === 1 && this.turned.has(this.keyOf([a, b, c, d])) ? !byRule : byRule;
  }

  turn(quad: readonly number[]): void {
    if (!this.turned.delete(this.keyOf(quad))) this.turned.add(this.keyOf(quad));
    for (const node of quad) this.hasTurned[node] = 1;
  }

  /** The same from either side. */
  keyOf(quad: readonly number[]): number {
    const lowest = Math.min(...quad);
    return lowest * this.ranks.length + quad[(quad.indexOf(lowest) + 2) % 4];
  }
}

/** Ranks that put every other node first, as on a chessboard; or none, if the edges form an odd loop. */
export function chequeredRanks(mesh: Mesh): Int32Array | undefined {
  const count = nodeCountOf(mesh);
  // Thing 2n is node n if it is black, and 2n + 1 if it is white.
  const groups = groupsOf(2 * count, (join) => {
    for (const { type, nodes, width } of blockRanges(mesh.blocks)) {
      for (let start = 0; start < nodes.length && type === 'hexahedron'; start += width) {
        for (const [from, to] of shapeOf(type).edges) {
          join(2 * nodes[start + from], 2 * nodes[start + to] + 1);
          join(2 * nodes[start + from] + 1, 2 * nodes[start + to]);
        }
      }
    }
  });
  const ranks = new Int32Array(count);
  for (let node = 0; node < count; node++) {
    if (groups[2 * node] === groups[2 * node + 1]) return undefined;
    ranks[node] = groups[2 * node] < groups[2 * node + 1] ? node : count + node;
  }
  return ranks;
}
