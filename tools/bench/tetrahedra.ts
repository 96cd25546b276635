import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../packages/mesh/src/index.ts';
import {
  alternate,
  measure,
  printRatio,
  requireAgreement,
  ROOT,
  runTool,
  type Benchmark,
  type Measurement,
} from './measure.ts';

const POINTS = 1e6;

/** TetGen is spared all its output; we write the mesh and measure it. */
export const delaunay: Benchmark = (folder, rounds) => {
  const random = seededRandom(1);
  const rows = Array.from({ length: POINTS }, (_, n) => `${n} ${random()} ${random()} ${random()}`);
  writeFileSync(join(folder, 'cloud.node'), `${POINTS} 3 0 0\n${rows.join('\n')}\n`);
  const pairs = alternate(
    rounds,
    () => runTool(folder, 'tetrahedralizer', 'cloud.node'),
    () => measure(folder, ['tetgen', '-NEF', 'cloud.node']),
  );
  const [{ metrics }, { stdout }] = pairs[0];
  const theirs = Number(/Mesh tetrahedra: (\d+)/.exec(stdout)?.[1]);
  requireAgreement(
    'relative difference in the number of tetrahedra',
    Math.abs(theirs / metrics.elements - 1),
    1e-5,
  );
  printRatio(['tetrahedralizer', 'TetGen, no output'], pairs, { atLeast: 0.8 });
};

/** Each side times its own splitting, and prints the seconds and the volume. */
export const split: Benchmark = (folder, rounds) => {
  const inMemory = (...argv: string[]): Measurement & { volume: number } => {
    const { stdout, peakBytes } = measure(folder, argv);
    const [seconds, volume] = stdout.trim().split(' ').map(Number);
    return { seconds, peakBytes, volume };
  };
  const pairs = alternate(
    rounds,
    () => inMemory(join(ROOT, 'node_modules/.bin/tsx'), join(ROOT, 'tools/bench/split-cubes.ts')),
    () => inMemory('/usr/bin/python3', join(ROOT, 'tools/peers/vtk_split.py')),
  );
  const [ours, theirs] = pairs[0];
  requireAgreement(
    'relative difference in volume',
    Math.abs(ours.volume / theirs.volume - 1),
    1e-9,
  );
  printRatio(['tetrahedralizer', 'vtkDataSetTriangleFilter'], pairs, { atLeast: 2 });
};
