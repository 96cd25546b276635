export function laneSum(v: v128): f64 {
  const pair = f64x2.add(f64x2.promote_low_f32x4(v), upperPair(v));
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function laneMax(v: v128): f64 {
  const low = max(f32x4.extract_lane(v, 0), f32x4.extract_lane(v, 1));
  return max(low, max(f32x4.extract_lane(v, 2), f32x4.extract_lane(v, 3)));
}

/** Lanes 2 and 3 of four singles, as doubles. */
export function upperPair(v: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(v, v, 2, 3, 2, 3));
}

/** Two singles from memory, as doubles. */
export function loadPair(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load_zero<u64>(address));
}

/** Two doubles into memory, as singles. */
export function storePair(address: usize, v: v128): void {
  v128.store_lane<u64>(address, f32x4.demote_f64x2_zero(v), 0);
}

/** Four singles of `array`, at the byte offsets that stand at `offsets`. */
export function gather(array: usize, offsets: usize): v128 {
  let v = v128.load_zero<u32>(array + load<u32>(offsets));
  v = v128.load_lane<u32>(array + load<u32>(offsets, 4), v, 1);
  v = v128.load_lane<u32>(array + load<u32>(offsets, 8), v, 2);
  return v128.load_lane<u32>(array + load<u32>(offsets, 12), v, 3);
}

/** Slots 0 to 2 of `totals` are added up over all chunks; of slots 3 and 4 the greatest is kept. */
export function report(totals: usize, slot: usize, value: f64): void {
  store<f64>(totals + 8 * slot, value);
}
