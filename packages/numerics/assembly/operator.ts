// The network operator in single precision: (A u)ᵢ = Σ cᵢⱼ (uᵢ − uⱼ) + (groundᵢ + shift · capacityᵢ) uᵢ.
import { gather, laneMax, laneSum, report } from './lanes';
import {
  CAPACITY,
  EDGES_X,
  EDGES_Y,
  EDGES_Z,
  GROUND,
  LINK_STARTS,
  STRIDE_Y,
  STRIDE_Z,
} from './layout';

/** What flows out of four nodes along one axis. `edges` and `u` point at the first of them. */
function axisFlow(edges: usize, u: usize, step: usize, here: v128): v128 {
  const up = f32x4.mul(v128.load(edges), f32x4.sub(here, v128.load(u + step)));
  const down = f32x4.mul(v128.load(edges - step), f32x4.sub(here, v128.load(u - step)));
  return f32x4.add(up, down);
}

/** out = A u. A chunk stays in the cache, so the kernels finish their work in a second loop. */
function apply(from: usize, to: usize, network: usize, shift: f32, u: usize, out: usize): void {
  const edgesX = load<usize>(network, EDGES_X);
  const edgesY = load<usize>(network, EDGES_Y);
  const edgesZ = load<usize>(network, EDGES_Z);
  const stepY = 4 * load<usize>(network, STRIDE_Y);
  const stepZ = 4 * load<usize>(network, STRIDE_Z);
  const starts = load<usize>(network, LINK_STARTS);
  const ground = load<usize>(network, GROUND);
  const capacity = shift > 0 ? load<usize>(network, CAPACITY) : 0;
  const shifts = f32x4.splat(shift);
  const zero = f32x4.splat(0);
  if (edgesX) {
    for (let at = 4 * from; at < 4 * to; at += 16) {
      const here = v128.load(u + at);
      let sum = inline.always(axisFlow(edgesX + at, u + at, 4, here));
      sum = f32x4.add(sum, inline.always(axisFlow(edgesY + at, u + at, stepY, here)));
      sum = f32x4.add(sum, inline.always(axisFlow(edgesZ + at, u + at, stepZ, here)));
      if (capacity)
        sum = f32x4.add(sum, f32x4.mul(f32x4.mul(shifts, v128.load(capacity + at)), here));
      v128.store(out + at, sum);
    }
    if (!ground && load<usize>(starts + from) === load<usize>(starts + to)) return;
  }
  let link = load<usize>(starts + from);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const end = load<usize>(starts + (at >> 2), 4);
    if (!ground && link === end && edgesX) continue;
    const here = v128.load(u + at);
    let sum = zero;
    if (edgesX) sum = v128.load(out + at);
    else if (capacity) sum = f32x4.mul(f32x4.mul(shifts, v128.load(capacity + at)), here);
    if (ground) sum = f32x4.add(sum, f32x4.mul(v128.load(ground + at), here));
    for (; link < end; link += 32) {
      const drop = f32x4.sub(here, inline.always(gather(u, link)));
      sum = f32x4.add(sum, f32x4.mul(v128.load(link, 16), drop));
    }
    v128.store(out + at, sum);
  }
}

/** out = r − A z */
export function defect(
  from: usize,
  to: usize,
  _totals: usize,
  network: usize,
  shift: f32,
  z: usize,
  r: usize,
  out: usize,
): void {
  apply(from, to, network, shift, z, out);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    v128.store(out + at, f32x4.sub(v128.load(r + at), v128.load(out + at)));
  }
}

/** out = z + weight · inverse · (r − A z) */
export function smooth(
  from: usize,
  to: usize,
  _totals: usize,
  network: usize,
  shift: f32,
  z: usize,
  r: usize,
  inverse: usize,
  weight: f32,
  out: usize,
): void {
  apply(from, to, network, shift, z, out);
  const weights = f32x4.splat(weight);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const miss = f32x4.sub(v128.load(r + at), v128.load(out + at));
    const change = f32x4.mul(f32x4.mul(weights, v128.load(inverse + at)), miss);
    v128.store(out + at, f32x4.add(v128.load(z + at), change));
  }
}

/** out = A z. Reports z·r, z·out and z·q. */
export function product(
  from: usize,
  to: usize,
  totals: usize,
  network: usize,
  shift: f32,
  z: usize,
  r: usize,
  q: usize,
  out: usize,
): void {
  apply(from, to, network, shift, z, out);
  let zr = f32x4.splat(0);
  let zw = zr;
  let zq = zr;
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const here = v128.load(z + at);
    zr = f32x4.add(zr, f32x4.mul(here, v128.load(r + at)));
    zw = f32x4.add(zw, f32x4.mul(here, v128.load(out + at)));
    zq = f32x4.add(zq, f32x4.mul(here, v128.load(q + at)));
  }
  report(totals, 0, laneSum(zr));
  report(totals, 1, laneSum(zw));
  report(totals, 2, laneSum(zq));
}

/** bound = ground + Σ (c + |c|), or infinity for a node with no conductance and no capacity. */
export function diagonalBound(
  from: usize,
  to: usize,
  _totals: usize,
  network: usize,
  bound: usize,
): void {
  const starts = load<usize>(network, LINK_STARTS);
  const ground = load<usize>(network, GROUND);
  const capacity = load<usize>(network, CAPACITY);
  const axes: usize = load<usize>(network, EDGES_X) ? 3 : 0;
  const zero = f32x4.splat(0);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    let sum = zero;
    for (let axis: usize = 0; axis < axes; axis++) {
      const edges = load<usize>(network + 4 * axis, EDGES_X) + at;
      const step = axis ? 4 * load<usize>(network + 4 * (axis - 1), STRIDE_Y) : 4;
      sum = f32x4.add(sum, f32x4.pmax(zero, v128.load(edges)));
      sum = f32x4.add(sum, f32x4.pmax(zero, v128.load(edges - step)));
    }
    const end = load<usize>(starts + (at >> 2), 4);
    for (let link = load<usize>(starts + (at >> 2)); link < end; link += 32) {
      sum = f32x4.add(sum, f32x4.pmax(zero, v128.load(link, 16)));
    }
    sum = f32x4.add(f32x4.add(sum, sum), ground ? v128.load(ground + at) : zero);
    const attached = v128.or(
      f32x4.gt(sum, zero),
      f32x4.gt(capacity ? v128.load(capacity + at) : zero, zero),
    );
    v128.store(bound + at, v128.bitselect(sum, f32x4.splat(Infinity), attached));
  }
}

/**
 * inverse = 1 / (bound + shift · capacity), which is 0 where the bound is infinite.
 * Reports the greatest bound · inverse: the share of a diagonal that is not capacity.
 */
export function refreshDiagonal(
  from: usize,
  to: usize,
  totals: usize,
  bound: usize,
  capacity: usize,
  shift: f32,
  inverse: usize,
): void {
  const shifts = f32x4.splat(shift);
  const ones = f32x4.splat(1);
  let greatest = f32x4.splat(0);
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const own = v128.load(bound + at);
    let diagonal = own;
    if (capacity) diagonal = f32x4.add(own, f32x4.mul(shifts, v128.load(capacity + at)));
    const reciprocal = f32x4.div(ones, diagonal);
    v128.store(inverse + at, reciprocal);
    // pmax keeps its first operand against the NaN of ∞ · 0.
    greatest = f32x4.pmax(greatest, f32x4.mul(own, reciprocal));
  }
  report(totals, 3, laneMax(greatest));
}
