import { hannWindowed } from '../window.ts';

/**
 * The amplitude at each frequency of signals sampled every `interval`, less their means and under a
 * Hann window. The squares of the signals' amplitudes are summed, as for the components of a vector.
 */
export function hannSpectrum(
  signals: readonly ArrayLike<number>[],
  interval: number,
  frequencies: readonly number[],
): number[] {
  const windowed = signals.map(hannWindowed);
  return frequencies.map((frequency) => {
    const [cos, sin] = [
      Math.cos(2 * Math.PI * frequency * interval),
      Math.sin(2 * Math.PI * frequency * interval),
    ];
    let squares = 0;
    for (const signal of windowed) {
      // Horner's rule.
      let re = 0;
      let im = 0;
      for (let at = 0; at < signal.length; at++) {
        const turned = re * cos - im * sin;
        im = re * sin + im * cos;
        re = turned + signal[at];
      }
      squares += re * re + im * im;
    }
    return Math.sqrt(squares);
  });
}
