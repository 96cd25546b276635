import { brief } from '@fieldline/script';

/** A metric's value at one cell size. */
export interface Sample {
  readonly size: number;
  readonly value: number;
}

export interface Extrapolation {
  readonly converging: boolean;
  readonly order: number | null;
  readonly estimate: number | null;
  readonly errorBar: number | null;
  readonly statement: string;
}

/** Roache's factor of safety for a study on three meshes, and for one whose order is in doubt. */
const SAFETY = 1.25;
const DOUBTFUL_SAFETY = 3;
const LOWEST_ORDER = 0.5;
/** An order above that of the method is luck, so the error bar does not count on it. */
const TRUSTED_ORDER = 2;

export function notConverging(why: string): Extrapolation {
  return { converging: false, order: null, estimate: null, errorBar: null, statement: why };
}

/** Fits value = limit + C · size^order through the three finest samples. */
export function extrapolate(samples: readonly Sample[]): Extrapolation {
  const sorted = samples.toSorted((a, b) => b.size - a.size);
  const [coarse, medium, fine] = sorted.slice(-3);
  const [first, last] = [medium.value - coarse.value, fine.value - medium.value];
  const values = [coarse, medium, fine].map(({ value }) => brief(value, 9)).join(', ');
  const noise = 1e-9 * Math.abs(fine.value);
  if (Math.abs(first) <= noise && Math.abs(last) <= noise) {
    const statement = `is ${brief(fine.value, 9)} at each of the three finest sizes: either it is exact, or the size does not reach the mesh`;
    return {
      converging: true,
      order: null,
      estimate: fine.value,
      errorBar: Math.abs(first) + Math.abs(last),
      statement,
    };
  }
  if (first * last < 0)
    return notConverging(`is not converging steadily: it goes up and down (${values})`);
  if (last === 0)
    return notConverging(`is not converging steadily: two sizes give one value (${values})`);
  const order = observedOrder([coarse, medium, fine]);
  if (order < LOWEST_ORDER)
    return notConverging(`is not converging: its changes do not shrink with the cells (${values})`);
  const remainder = (power: number): number => last / ((medium.size / fine.size) ** power - 1);
  const earlier = sorted.length > 3 ? observedOrder(sorted.slice(-4, -1)) : order;
  const isSettled = Math.abs(earlier - order) <= 0.25 * order;
  const errorBar =
    (isSettled ? SAFETY : DOUBTFUL_SAFETY) * Math.abs(remainder(Math.min(order, TRUSTED_ORDER)));
  const estimate = fine.value + remainder(order);
  const statement =
    `converges at order ${order.toFixed(2)} to about ${brief(estimate, 7)}; the finest mesh gives ` +
    `${brief(fine.value, 7)} ± ${brief(errorBar, 2)}` +
    (isSettled ? '' : '; the coarser meshes show another order, so add a finer one');
  return { converging: true, order, estimate, errorBar, statement };
}

/** By bisection, since the sizes need not be in a constant ratio. 0 if no positive order fits. */
function observedOrder([coarse, medium, fine]: readonly Sample[]): number {
  const ratio = (medium.value - coarse.value) / (fine.value - medium.value);
  const [wide, narrow] = [coarse.size / medium.size, fine.size / medium.size];
  let [low, high] = [0, 20];
  for (let step = 0; step < 60; step++) {
    const order = (low + high) / 2;
    if ((wide ** order - 1) / (1 - narrow ** order) < ratio) low = order;
    else high = order;
  }
  return low;
}
