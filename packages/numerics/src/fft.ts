import { hannWindowed } from './window.ts';

/** The discrete Fourier transform in place, by radix 2. The length is a power of two. */
export function fft(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let at = 1, mirror = 0; at < size; at++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    if (at >= mirror) continue;
    for (const part of [real, imaginary]) [part[at], part[mirror]] = [part[mirror], part[at]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let n = 0; n < half; n++) {
      const cos = Math.cos((Math.PI * n) / half);
      const sin = -Math.sin((Math.PI * n) / half);
      for (let low = n; low < size; low += 2 * half) {
        const high = low + half;
        const re = cos * real[high] - sin * imaginary[high];
        const im = cos * imaginary[high] + sin * real[high];
        real[high] = real[low] - re;
        imaginary[high] = imaginary[low] - im;
        real[low] += re;
        imaginary[low] += im;
      }
    }
  }
}

/** Zeros are added up to this many times the length, so that no peak falls between two bins. */
const PADDING = 4;

/** From frequency 0 to half the sampling rate, under a Hann window and without the mean. A sine peaks at its amplitude. */
export function amplitudeSpectrum(samples: Float64Array): number[] {
  const size = 2 ** Math.ceil(Math.log2(PADDING * samples.length));
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  real.set(hannWindowed(samples));
  fft(real, imaginary);
  return Array.from({ length: size / 2 + 1 }, (_, n) => Math.hypot(real[n], imaginary[n]));
}
