import { Neighbours, type DiffusionProblem } from '@fieldline/numerics';
import { fixedAccount, type Account, type Meter } from './balance.ts';
import type { FixedRegion } from './setup/held.ts';
import { PairList, type Pairs } from './setup/pairs.ts';

/** The meter of a problem with constant coefficients. It looks only at the links that leave fixed regions. */
export class LinkMeter implements Meter {
  readonly accounts: readonly Account[];
  private readonly problem: DiffusionProblem;
  private readonly fixed: readonly FixedRegion[];
  private readonly initial: Float64Array | undefined;
  /** By fixed region: the links that leave it, each with its own node first. */
  private readonly links: readonly Pairs[];
  /** By account: the power that does not change. A source on fixed nodes leaves through them. */
  private readonly steady: Float64Array;

  /** `initial` holds the temperatures of a dynamic run before anything is fixed. */
  constructor(
    problem: DiffusionProblem,
    fixed: readonly FixedRegion[],
    initial: Float64Array | undefined,
  ) {
    const { network, source = new Float32Array() } = problem;
    this.problem = problem;
    this.fixed = fixed;
    this.initial = initial;
    this.accounts = [
      ...fixed.map(fixedAccount),
      { label: 'From sources' },
      { label: 'From sinks' },
    ];
    const neighbours = new Neighbours(network);
    const isOwn = new Uint8Array(network.size);
    this.links = fixed.map(({ nodes }) => {
      const links = new PairList();
      for (const node of nodes) isOwn[node] = 1;
      for (const node of nodes) {
        for (let at = 0, count = neighbours.of(node); at < count; at++) {
          if (!isOwn[neighbours.nodes[at]])
            links.add(node, neighbours.nodes[at], neighbours.conductances[at]);
        }
      }
      for (const node of nodes) isOwn[node] = 0;
      return links.finish();
    });
    const onFixed = fixed.map(({ nodes }) =>
      nodes.reduce((sum, node) => sum - (source[node] ?? 0), 0),
    );
    this.steady = Float64Array.from([...onFixed, ...totalsBySign(source)]);
  }

  powers(): Float64Array {
    const { u } = this.problem;
    const powers = this.steady.slice();
    this.links.forEach((links, account) => (powers[account] += flowAlong(links, u)));
    return powers;
  }

  /** What the contacts would carry for a difference of a billionth of their temperature. */
  gross(): number {
    const { u } = this.problem;
    return this.links.reduce(
      (total, { nodes, conductances }) =>
        conductances.reduce(
          (sum, c, link) => sum + 1e-9 * Math.abs(c) * Math.max(1, Math.abs(u[nodes[2 * link]])),
          total,
        ),
      0,
    );
  }

  firstHeat(): Float64Array {
    const heats = this.fixed.map(({ nodes }) =>
      nodes.reduce((sum, node) => sum + this.storedAt(node), 0),
    );
    return Float64Array.from([...heats, 0, 0]);
  }

  totals(): { stored: number; moved: number } {
    let [stored, moved] = [0, 0];
    for (let node = 0; node < this.problem.network.size; node++) {
      const heat = this.storedAt(node);
      stored += heat;
      moved += Math.abs(heat);
    }
    return { stored, moved };
  }

  private storedAt(node: number): number {
    const { network, u } = this.problem;
    return network.capacity && this.initial
      ? network.capacity[node] * (u[node] - this.initial[node])
      : 0;
  }
}

function flowAlong({ nodes, conductances }: Pairs, u: Float64Array): number {
  let sum = 0;
  for (let link = 0; link < conductances.length; link++)
    sum += conductances[link] * (u[nodes[2 * link]] - u[nodes[2 * link + 1]]);
  return sum;
}

function totalsBySign(values: Float32Array): [number, number] {
  let positive = 0;
  let negative = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] > 0) positive += values[at];
    else negative += values[at];
  }
  return [positive, negative];
}
