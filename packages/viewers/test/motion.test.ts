// Spectra and animations.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWith, fieldline, project, readText, works } from '../../../test/support/index.ts';
import { BAR } from '../../../test/support/viewer.ts';
import { spectrumOf } from '../src/traces.ts';

test('the spectrum of unevenly sampled sines peaks at their frequencies and amplitudes', () => {
  const times = Array.from({ length: 3000 }, (_, n) => (n + 0.3 * Math.sin(n)) / 1000);
  const wave = (t) =>
    7 + 2 * Math.sin(2 * Math.PI * 11.3 * t) + 0.5 * Math.cos(2 * Math.PI * 23 * t);
  const spectrum = spectrumOf(times, times.map(wave));
  const peak = (from, to) =>
    spectrum.filter(([f]) => f >= from && f < to).reduce((a, b) => (b[1] > a[1] ? b : a));
  expect(peak(5, 15)).toEqual([expect.closeTo(11.3, 1), expect.closeTo(2, 1)]);
  expect(peak(15, 500)).toEqual([expect.closeTo(23, 1), expect.closeTo(0.5, 2)]);
  expect(peak(0, 5)[1]).toBeLessThan(1e-3);
});

describeWith('ImageMagick', works('identify', '-version'), 'an animation', () => {
  test('has a frame for each file of the run, and the range of them all', async () => {
    const folder = project({
      'bar.min': BAR['bar.min'],
      'bar.win': BAR['bar.win'].replace(
        'EndFile',
        'Dens(1) = 1000\nCp(1) = 200\nTMax 3\nDTime 1\nEndFile',
      ),
      'edge.scr': 'Input bar.003\nInterpolation Linear\nNScan 4\nScan 5 0 1 5 4 1\nEndFile\n',
      'film.yaml':
        'version: 1\nanimate: time\nsize: [400, 300]\nslice: { file: bar.001, window: { x: [0, 5] } }\n',
    });
    await fieldline(folder, ['metamesh', 'bar.min']);
    await fieldline(folder, ['heatwave', 'bar.win']);
    const { json } = await fieldline(folder, ['plot', 'film.yaml', '--json']);
    // The hottest line of the window is uniform only to the solver's tolerance, so its nodes are all read.
    await fieldline(folder, ['analyze', 'edge.scr']);
    const [headings, ...rows] = readText(folder, 'edge.scan1.csv')
      .trim()
      .split('\n')
      .map((row) => row.split(','));
    const edge = rows.map((row) => Number(row[headings.indexOf('temperature')]));
    expect(json.metrics.maxValue).toBeCloseTo(Math.max(...edge), 4);
    const frames = execFileSync('identify', ['-format', '%m %w %h %#\n', join(folder, 'film.gif')])
      .toString()
      .trim()
      .split('\n');
    expect([...new Set(frames)]).toEqual(Array(3).fill(expect.stringMatching(/^GIF 400 300 /)));
  });
});
