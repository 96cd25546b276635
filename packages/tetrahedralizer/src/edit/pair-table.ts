import { grown } from '@fieldline/mesh';

/** Numbers the pairs of nodes that it is shown, from 0, whichever of the two comes first. */
export class PairTable {
  count = 0;
  /** By pair: the higher node, and the next pair with the same lower node. */
  private links = new Int32Array(1024);
  private readonly heads: Int32Array;

  constructor(nodeCount: number) {
    this.heads = new Int32Array(nodeCount).fill(-1);
  }

  numberOf(a: number, b: number): number {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    for (let pair = this.heads[low]; pair >= 0; pair = this.links[2 * pair + 1])
      if (this.links[2 * pair] === high) return pair;
    if (2 * this.count === this.links.length) this.links = grown(this.links);
    this.links[2 * this.count] = high;
    this.links[2 * this.count + 1] = this.heads[low];
    return (this.heads[low] = this.count++);
  }

  /** The lower and the higher node of each pair in turn. */
  ends(): Int32Array {
    const ends = new Int32Array(2 * this.count);
    this.heads.forEach((head, low) => {
      for (let pair = head; pair >= 0; pair = this.links[2 * pair + 1]) {
        ends[2 * pair] = low;
        ends[2 * pair + 1] = this.links[2 * pair];
      }
    });
    return ends;
  }
}
