// The heat balance, from the discrete equations themselves, so that it closes when they are solved.
import type { HexGrid } from '@fieldline/mesh';
import { Neighbours, type DiffusionProblem } from '@fieldline/numerics';

/** In watts for a static solution, in joules since time 0 for a dynamic one. */
export interface Balance {
  /** By region number: what has entered the conductors through the region's fixed nodes. */
  readonly throughFixed: Float64Array;
  readonly generated: number;
  readonly absorbed: number;
  readonly heatIn: number;
  readonly heatOut: number;
  readonly stored: number;
  /** |in − out − stored|, relative to the heat that has moved. */
  readonly error: number;
}

/** Measures the power that crosses into the conductors. */
export class PowerMeter {
  /** The totals of the positive sources and of the sinks, W. */
  readonly generated: number;
  readonly absorbed: number;
  /** The held nodes that touch a conductor. */
  readonly contacts: number[] = [];
  private readonly u: Float64Array;
  private readonly nodeRegion: Uint16Array;
  /** The links that leave a fixed region: its node, the other node, and their conductance. */
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly conductances: number[] = [];
  /** By region: the source power that falls on its fixed nodes, and so leaves through them. */
  private readonly sourceOnFixed: Float64Array;

  constructor(
    { held, source, network, u }: DiffusionProblem,
    { nodeRegion }: HexGrid,
    highest: number,
  ) {
    this.u = u;
    this.nodeRegion = nodeRegion;
    this.sourceOnFixed = new Float64Array(highest + 1);
    const neighbours = new Neighbours(network);
    for (let node = held.indexOf(1); node >= 0; node = held.indexOf(1, node + 1)) {
      const count = neighbours.of(node);
      if (count > 0) this.contacts.push(node);
      if (source) this.sourceOnFixed[nodeRegion[node]] += source[node];
      for (let at = 0; at < count; at++) {
        if (nodeRegion[neighbours.nodes[at]] === nodeRegion[node]) continue;
        this.from.push(node);
        this.to.push(neighbours.nodes[at]);
        this.conductances.push(neighbours.conductances[at]);
      }
    }
    [this.generated, this.absorbed] = totalsBySign(source ?? new Float32Array());
  }

  /** By region, W: the reactions at its fixed nodes. */
  throughFixed(): Float64Array {
    const { u, from, to, conductances, nodeRegion } = this;
    const power = this.sourceOnFixed.map((leaving) => 0 - leaving);
    for (let link = 0; link < from.length;) {
      const node = from[link];
      let sum = 0;
      for (; link < from.length && from[link] === node; link++)
        sum += conductances[link] * (u[node] - u[to[link]]);
      power[nodeRegion[node]] += sum;
    }
    return power;
  }

  /** `duration` is 1 for a balance of power. `moved` is a scale for heat that only changes place. */
  balance(throughFixed: Float64Array, duration: number, stored: number, moved: number): Balance {
    const [generated, absorbed] = [this.generated * duration, this.absorbed * duration];
    const heatIn = throughFixed.reduce((sum, heat) => sum + Math.max(heat, 0), generated);
    const heatOut = throughFixed.reduce((sum, heat) => sum + Math.max(-heat, 0), absorbed);
    const scale = Math.max(heatIn, heatOut, moved);
    const error = scale > 0 ? Math.abs(heatIn - heatOut - stored) / scale : 0;
    return { throughFixed, generated, absorbed, heatIn, heatOut, stored, error };
  }

  /** A flow that the contacts would carry for a difference of a billionth of their temperature. */
  negligiblePower(): number {
    const { u, from } = this;
    return this.conductances.reduce((sum, c, link) => sum + 1e-9 * Math.abs(c * u[from[link]]), 0);
  }
}

function totalsBySign(values: Float32Array): [number, number] {
  let positive = 0;
  let negative = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] > 0) positive += values[at];
    else negative -= values[at];
  }
  return [positive, negative];
}

/** Integrates the balance of a dynamic run with the formula that integrates the temperatures. */
export class HeatLedger {
  private readonly meter: PowerMeter;
  private readonly problem: DiffusionProblem;
  private readonly initial: Float64Array;
  private readonly heat: Float64Array;
  private readonly meanPower: Float64Array;

  /** Fixing the temperatures at time 0 brings the first heat, into the half cells next to them. */
  constructor(meter: PowerMeter, problem: DiffusionProblem, grid: HexGrid, initial: Float64Array) {
    this.meter = meter;
    this.problem = problem;
    this.initial = initial;
    this.heat = meter.throughFixed().fill(0);
    this.meanPower = this.heat.slice();
    for (const node of meter.contacts) this.heat[grid.nodeRegion[node]] += this.storedAt(node);
  }

  record(length: number, memory: number): void {
    this.meter.throughFixed().forEach((power, region) => {
      this.meanPower[region] = (1 - memory) * power + memory * this.meanPower[region];
      this.heat[region] += length * this.meanPower[region];
    });
  }

  /** The larger of the heat that has come in and the heat that has gone out. */
  exchanged(time: number): number {
    const { heatIn, heatOut } = this.meter.balance(this.heat, time, 0, 0);
    return Math.max(heatIn, heatOut);
  }

  balance(time: number): Balance {
    let [stored, moved] = [0, 0];
    for (let node = 0; node < this.initial.length; node++) {
      const heat = this.storedAt(node);
      stored += heat;
      moved += Math.abs(heat);
    }
    return this.meter.balance(this.heat.slice(), time, stored, moved);
  }

  private storedAt(node: number): number {
    const { network, u } = this.problem;
    return network.capacity ? network.capacity[node] * (u[node] - this.initial[node]) : 0;
  }
}
