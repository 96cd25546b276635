// Random assemblies of overlapping, turned solids on graded cells, at any scale.
import { seededRandom } from '../../../test/support/index.ts';
import { meshScript, part } from '../../../test/support/scripts.ts';
import { block, sides } from './meshing.ts';

/** Each gives a Type and a Fab. `L(a, b)` is a random length, and `at(...)` scales exact ones. */
const SOLIDS = [
  (L) => ['Box', `${L(0.4, 1.2)} ${L(0.4, 1.2)} ${L(0.4, 1.2)}`],
  (L) => ['Sphere', L(0.25, 0.6)],
  (L) => ['Cylinder', `${L(0.2, 0.5)} ${L(0.4, 1.4)}`],
  (L) => ['Cone', `${L(0.4, 0.6)} ${L(0.9, 1.5)} ${L(0.4, 0.7)}`],
  (L) => ['EllipCyl', `${L(0.25, 0.6)} ${L(0.25, 0.6)} ${L(0.4, 1.2)}`],
  (L) => ['Ellipsoid', `${L(0.25, 0.7)} ${L(0.25, 0.7)} ${L(0.25, 0.7)}`],
  (L) => ['Torus', `${L(0.45, 0.6)} ${L(0.18, 0.26)}`],
  (L) => ['Helix', `${L(0.4, 0.5)} ${L(0.16, 0.2)} ${L(0.7, 1)} ${L(0.7, 0.9)}`],
  (L) => ['Trapezoid', `${L(0.3, 0.6)} ${L(0.6, 1.2)} ${L(0.5, 1)} ${L(0.4, 1)}`],
  (L, at) => [
    block(
      'Extrusion',
      sides(at(-0.5, -0.5), at(0.5, -0.5), at(0.5, 0), at(0, 0), at(0, 0.5), at(-0.5, 0.5)).map(
        (side) => `L ${side} SE`,
      ),
    ),
    L(0.4, 1),
  ],
  (_, at) => [
    block('Turning', [
      `L ${at(-0.3, 0.2, 0.3, 0.2)} SE`,
      `A ${at(0.3, 0.2, -0.3, 0.8, -0.3, 0.2)} SE`,
      `L ${at(-0.3, 0.8, -0.3, 0.2)} SE`,
    ]),
    '0 250',
  ],
  (L, at) => {
    const upper = sides(at(-0.2, -0.4), at(0.4, -0.2), at(0.2, 0.4), at(-0.4, 0.2));
    const lower = sides(at(-0.5, -0.3), at(0.5, -0.3), at(0.5, 0.3), at(-0.5, 0.3));
    return [
      block(
        'Transition',
        lower.map((side, n) => `${side} ${upper[n]} SE`),
      ),
      L(0.5, 1),
    ];
  },
  (L, at) => [block('Neon', [at(-0.5, 0, 0), at(0.2, 0.1, 0), at(0.3, 0.6, 0.2)]), L(0.18, 0.3)],
];

/** Gives the script for a number of cells along each axis. Only the cells depend on that number. */
export function randomAssembly(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const scale = 10 ** between(-6, 3);
  const L = (low, high) => scale * between(low, high);
  const at = (...lengths) => lengths.map((length) => scale * length).join(' ');
  const count = 1 + Math.floor(3 * random());
  const surfaces = [1, 2, 3, 4]
    .slice(0, count + 1)
    .map((region) => `Surface Region ${region} Edge 1`);
  const parts = Array.from({ length: count }, (_, index) => {
    const [type, fab] = SOLIDS[Math.floor(SOLIDS.length * random())](L, at);
    const angles = [0, 1, 2].map(() => (random() < 0.25 ? 0 : between(-180, 180)));
    const shift = [0, 1, 2].map(() => L(-0.45, 0.45));
    return part(
      type,
      index + 2,
      `Fab ${fab}`,
      `Rotate ${angles.join(' ')}`,
      `Shift ${shift.join(' ')}`,
      ...surfaces.slice(0, index + 1),
    );
  });
  const axes = [0, 1, 2].map(() => ({
    border: L(-0.25, 0.25),
    eighths: 3 + Math.floor(3 * random()),
  }));
  return (cells) =>
    meshScript(
      axes.map(({ border, eighths }) => [
        `${-scale} ${border} N ${(cells * eighths) / 8}`,
        `${border} ${scale} N ${(cells * (8 - eighths)) / 8}`,
      ]),
      [part('Box', 1, `Fab ${at(2, 2, 2)}`), ...parts],
    );
}
