/** From 0 to 1: the ends of `gaps` gaps, each `ratio` times the one before. */
export function gradedShares(gaps: number, ratio: number): number[] {
  const rate = Math.log(ratio);
  return Array.from({ length: gaps + 1 }, (_, n) => {
    if (rate === 0 || n === gaps) return n / Math.max(gaps, 1);
    // Written so that no power overflows.
    return rate < 0
      ? Math.expm1(n * rate) / Math.expm1(gaps * rate)
      : 1 - Math.expm1((n - gaps) * rate) / Math.expm1(-gaps * rate);
  });
}
