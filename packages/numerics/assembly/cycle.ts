// The vector steps of conjugate gradients, and the transfers between multigrid levels.
import { gather, laneMax, laneSum, report } from './lanes';

/**
 * Scales r and takes the first smoothing step, z = weight · inverse · r. Entries whose
 * inverse · r² is under `floor` become 0, which keeps slow subnormal numbers out of the solve.
 */
export function begin(
  from: usize,
  to: usize,
  _totals: usize,
  r: usize,
  scale: f32,
  floor: f32,
  inverse: usize,
  weight: f32,
  z: usize,
): void {
  const scales = f32x4.splat(scale);
  const floors = f32x4.splat(floor);
  const weights = f32x4.splat(weight);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const scaled = f32x4.mul(scales, v128.load(r + at));
    const step = f32x4.mul(v128.load(inverse + at), scaled);
    const kept = f32x4.gt(f32x4.mul(step, scaled), floors);
    v128.store(r + at, v128.and(scaled, kept));
    v128.store(z + at, v128.and(f32x4.mul(weights, step), kept));
  }
}

/**
 * p = z + β p, q = w + β q, x += α p, r −= α q; a fresh solve starts from p = q = x = 0. Then z
 * becomes the next first smoothing step. Reports Σ inverse · r², Σ r over the nodes that are solved
 * for, and the greatest |α p| and |x|.
 */
export function advance(
  from: usize,
  to: usize,
  totals: usize,
  z: usize,
  w: usize,
  p: usize,
  q: usize,
  x: usize,
  r: usize,
  inverse: usize,
  alpha: f32,
  beta: f32,
  weight: f32,
  fresh: bool,
): void {
  const alphas = f32x4.splat(alpha);
  const betas = f32x4.splat(beta);
  const weights = f32x4.splat(weight);
  let size = f32x4.splat(0);
  const zero = size;
  let net = size;
  let longestStep = size;
  let largest = size;
  for (let at = 4 * from; at < 4 * to; at += 16) {
    let direction = v128.load(z + at);
    let image = v128.load(w + at);
    if (!fresh) {
      direction = f32x4.add(direction, f32x4.mul(betas, v128.load(p + at)));
      image = f32x4.add(image, f32x4.mul(betas, v128.load(q + at)));
    }
    const step = f32x4.mul(alphas, direction);
    const solution = fresh ? step : f32x4.add(v128.load(x + at), step);
    const left = f32x4.sub(v128.load(r + at), f32x4.mul(alphas, image));
    const inverses = v128.load(inverse + at);
    const scaled = f32x4.mul(inverses, left);
    v128.store(p + at, direction);
    v128.store(q + at, image);
    v128.store(x + at, solution);
    v128.store(r + at, left);
    v128.store(z + at, f32x4.mul(weights, scaled));
    size = f32x4.add(size, f32x4.mul(scaled, left));
    net = f32x4.add(net, v128.and(left, f32x4.gt(inverses, zero)));
    longestStep = f32x4.pmax(longestStep, f32x4.abs(step));
    largest = f32x4.pmax(largest, f32x4.abs(solution));
  }
  report(totals, 0, laneSum(size));
  report(totals, 1, laneSum(net));
  report(totals, 3, laneMax(longestStep));
  report(totals, 4, laneMax(largest));
}

/**
 * For coarse nodes: r = the sum of `fine` over the members, and z = weight · inverse · r.
 * Reports Σ inverse · r².
 */
export function restrict(
  from: usize,
  to: usize,
  totals: usize,
  memberStarts: usize,
  fine: usize,
  r: usize,
  inverse: usize,
  weight: f32,
  z: usize,
): void {
  const weights = f32x4.splat(weight);
  let size = f32x4.splat(0);
  let member = load<usize>(memberStarts + from);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const end = load<usize>(memberStarts + (at >> 2), 4);
    let sum = f32x4.splat(0);
    for (; member < end; member += 16) sum = f32x4.add(sum, inline.always(gather(fine, member)));
    const scaled = f32x4.mul(v128.load(inverse + at), sum);
    v128.store(r + at, sum);
    v128.store(z + at, f32x4.mul(weights, scaled));
    size = f32x4.add(size, f32x4.mul(scaled, sum));
  }
  report(totals, 0, laneSum(size));
}

/** For fine nodes: z += the value of `coarse` at the byte offset in `parents`. */
export function prolong(
  from: usize,
  to: usize,
  _totals: usize,
  parents: usize,
  coarse: usize,
  z: usize,
): void {
  for (let at = 4 * from; at < 4 * to; at += 16) {
    v128.store(z + at, f32x4.add(v128.load(z + at), inline.always(gather(coarse, parents + at))));
  }
}

/** Reports the greatest |x| / min(most, 1 + (rate · capacity / bound)²). */
export function eased(
  from: usize,
  to: usize,
  totals: usize,
  x: usize,
  capacity: usize,
  bound: usize,
  rate: f32,
  most: f32,
): void {
  const rates = f32x4.splat(rate);
  const limits = f32x4.splat(most);
  const ones = f32x4.splat(1);
  let largest = f32x4.splat(0);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const lag = f32x4.div(f32x4.mul(rates, v128.load(capacity + at)), v128.load(bound + at));
    const easing = f32x4.pmin(limits, f32x4.add(ones, f32x4.mul(lag, lag)));
    largest = f32x4.pmax(largest, f32x4.div(f32x4.abs(v128.load(x + at)), easing));
  }
  report(totals, 3, laneMax(largest));
}
