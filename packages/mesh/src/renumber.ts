import { incidenceOf } from './incidence.ts';

/** The full band of a matrix on these cells of `width` nodes: 2 · max |i − j| + 1. */
export function bandwidth(nodes: Int32Array, width: number): number {
  let widest = 0;
  for (let first = 0; first < nodes.length; first += width) {
    for (let a = first; a < first + width; a++) {
      for (let b = first; b < a; b++) widest = Math.max(widest, Math.abs(nodes[a] - nodes[b]));
    }
  }
  return 2 * widest + 1;
}

/** The nodes that the cells use, in reverse Cuthill-McKee order. */
export function reverseCuthillMcKee(
  nodeCount: number,
  nodes: Int32Array,
  width: number,
): Int32Array {
  const { starts, places } = incidenceOf(nodeCount, nodes);
  const degree = (node: number): number => starts[node + 1] - starts[node];
  const order = new Int32Array(nodeCount);
  const lastSearch = new Int32Array(nodeCount);
  let searches = 0;
  /** Lists all that `root` is joined to, breadth first, from `order[from]` on, and gives the end. */
  const search = (root: number, from: number): number => {
    lastSearch[root] = ++searches;
    order[from] = root;
    let end = from + 1;
    for (let head = from; head < end; head++) {
      const fresh = end;
      for (let n = starts[order[head]]; n < starts[order[head] + 1]; n++) {
        const first = places[n] - (places[n] % width);
        for (let at = first; at < first + width; at++) {
          const node = nodes[at];
          if (lastSearch[node] === searches) continue;
          lastSearch[node] = searches;
          let slot = end++;
          for (; slot > fresh && degree(order[slot - 1]) > degree(node); slot--)
            order[slot] = order[slot - 1];
          order[slot] = node;
        }
      }
    }
    return end;
  };
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (lastSearch[node] > 0 || degree(node) === 0) continue;
    // The node furthest from the furthest from any node is at one end of its piece.
    let root = node;
    for (let trial = 0; trial < 2; trial++) root = order[search(root, count) - 1];
    count = search(root, count);
  }
  return order.slice(0, count).reverse();
}
