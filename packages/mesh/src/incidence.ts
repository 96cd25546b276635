/** The places in a list of cells' nodes at which node n stands are `places[starts[n]]` up to `places[starts[n + 1]]`. */
export interface Incidence {
  readonly starts: Int32Array;
  readonly places: Int32Array;
}

export function incidenceOf(nodeCount: number, nodes: Int32Array): Incidence {
  const starts = new Int32Array(nodeCount + 2);
  for (let at = 0; at < nodes.length; at++) starts[nodes[at] + 2]++;
  for (let node = 2; node < starts.length; node++) starts[node] += starts[node - 1];
  const places = new Int32Array(nodes.length);
  for (let at = 0; at < nodes.length; at++) places[starts[nodes[at] + 1]++] = at;
  return { starts: starts.subarray(0, nodeCount + 1), places };
}

/**
 * For polygons of `width` corners: at each place, the place in the next cell at which the same side
 * starts, running the other way; or −1.
 */
export function twinSides(
  nodes: Int32Array,
  width: number,
  { starts, places }: Incidence,
): Int32Array {
  const next = (at: number): number => (at % width === width - 1 ? at + 1 - width : at + 1);
  const twins = new Int32Array(nodes.length).fill(-1);
  for (let at = 0; at < nodes.length; at++) {
    const to = nodes[next(at)];
    for (let n = starts[to]; n < starts[to + 1] && twins[at] < 0; n++) {
      if (nodes[next(places[n])] !== nodes[at]) continue;
      twins[at] = places[n];
      twins[places[n]] = at;
    }
  }
  return twins;
}
