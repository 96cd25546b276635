// The heat balance, from the discrete equations themselves, so that it closes when they are solved.
import type { Step } from '@fieldline/numerics';
import type { FixedRegion } from './setup/held.ts';
import type { Region } from './setup/regions.ts';

/** One way for heat to enter or leave the conductors. */
export interface Account {
  readonly label: string;
  /** The fixed region or the surface that it crosses. */
  readonly region?: Region;
}

export function fixedAccount({ region }: FixedRegion): Account {
  return { label: `In through fixed region ${region.number}`, region };
}

/** Measures the present state. */
export interface Meter {
  readonly accounts: readonly Account[];
  /** W into the conductors, by account. */
  powers(): Float64Array;
  /** W: a scale for flows that cancel within one account. */
  gross(): number;
  /** J by account: what fixing the temperatures at time 0 brings to the half cells next to them. */
  firstHeat(): Float64Array;
  /** J stored since the start, and the same without regard to sign. */
  totals(): { stored: number; moved: number };
}

/** In watts for a static solution, in joules since the start for a dynamic one. */
export interface Balance {
  readonly entries: readonly (Account & { readonly heat: number })[];
  readonly heatIn: number;
  readonly heatOut: number;
  readonly stored: number;
  /** |in − out − stored|, relative to the heat that has moved. */
  readonly error: number;
}

/** `moved` is a scale for heat that only changes place. */
export function balanceOf(
  accounts: readonly Account[],
  heats: Float64Array,
  stored: number,
  moved: number,
): Balance {
  const heatIn = heats.reduce((sum, heat) => sum + Math.max(heat, 0), 0);
  const heatOut = heats.reduce((sum, heat) => sum + Math.max(-heat, 0), 0);
  const scale = Math.max(heatIn, heatOut, moved);
  const error = scale > 0 ? Math.abs(heatIn - heatOut - stored) / scale : 0;
  const entries = accounts.map((account, at) => ({ ...account, heat: heats[at] }));
  return { entries, heatIn, heatOut, stored, error };
}

/** Integrates the balance of a dynamic run with the formula that integrates the temperatures. */
export class HeatLedger {
  /** The most that the heat come in, or the heat gone out, has been. */
  exchanged = 0;
  private readonly meter: Meter;
  private readonly heat: Float64Array;
  /** Over the last step, and by how much that exceeded the mean over the step before. */
  private readonly meanPower: Float64Array;
  private readonly rise: Float64Array;

  constructor(meter: Meter) {
    this.meter = meter;
    this.heat = meter.firstHeat();
    this.meanPower = new Float64Array(this.heat.length);
    this.rise = this.meanPower.slice();
    this.noteExchange();
  }

  record({ length, memory, turn }: Step): void {
    this.meter.powers().forEach((power, account) => {
      const last = this.meanPower[account];
      this.meanPower[account] = (1 - memory) * power + memory * last + turn * this.rise[account];
      this.rise[account] = this.meanPower[account] - last;
      this.heat[account] += length * this.meanPower[account];
    });
    this.noteExchange();
  }

  balance(): Balance {
    const { stored, moved } = this.meter.totals();
    return balanceOf(this.meter.accounts, this.heat, stored, Math.max(moved, this.exchanged));
  }

  private noteExchange(): void {
    const { heatIn, heatOut } = balanceOf([], this.heat, 0, 0);
    this.exchanged = Math.max(this.exchanged, heatIn, heatOut);
  }
}
