/** A signal less its mean, under a Hann window. The transform of a sine then peaks at its amplitude. */
export function hannWindowed(signal: ArrayLike<number>): Float64Array {
  const { length } = signal;
  const window = new Float64Array(length).map(
    (_, at) => (4 / length) * Math.sin((Math.PI * (at + 0.5)) / length) ** 2,
  );
  const mean = window.reduce((sum, weight, at) => sum + weight * signal[at], 0) / 2;
  return window.map((weight, at) => weight * (signal[at] - mean));
}
