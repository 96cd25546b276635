// Energy, loss, force and flux linkage, region by region. Those of an alternating field are means
// over time.
import { fieldStrengthIn, fluxDensityIn, loadAt, potentialIn, powerIn } from './fields.ts';
import {
  degreesOf,
  meanOverTime,
  MU0,
  perDepth,
  regionOf,
  type MagneticRegion,
  type MagneticSolution,
} from './solution.ts';
import { centreOf, curlIn } from './triangles.ts';

/** A figure under its camelCase name, in SI units. */
export type Figure = readonly [name: string, value: number, unit: string];

/** A force along x and y, and a torque about the origin. */
export type Wrench = [number, number, number];

interface Sums {
  readonly region: MagneticRegion;
  volume: number;
  energy: number;
  power: number;
  /** ∫ B |H| dV along the axis of a magnet. */
  product: number;
  peak: number;
  peakCell: number;
  readonly wrench: Wrench;
  /** By part: ∫ A dV. */
  readonly linked: number[];
}

export interface VolumeIntegrals {
  readonly whole: readonly Figure[];
  /** In rising order. */
  readonly byRegion: ReadonlyMap<number, readonly Figure[]>;
}

/** Over `some` regions that have elements, or by default over all. */
export function volumeIntegrals(
  solution: MagneticSolution,
  some: readonly number[] = [],
): VolumeIntegrals {
  const { count, region } = solution.triangles;
  const sums = new Map<number, Sums>();
  for (let cell = 0; cell < count; cell++) {
    if (some.length > 0 && !some.includes(region[cell])) continue;
    let own = sums.get(region[cell]);
    if (!own) sums.set(region[cell], (own = noSums(regionOf(solution, cell), cell)));
    addCell(solution, cell, own);
  }
  const all = [...sums.values()];
  const total = (name: 'volume' | 'energy' | 'power'): number =>
    all.reduce((sum, own) => sum + own[name], 0);
  const highest = all.reduce((best, own) => (own.peak > best.peak ? own : best));
  const whole = { ...highest, volume: total('volume'), energy: total('energy') };
  return {
    whole: commonFigures(solution, { ...whole, power: total('power') }),
    byRegion: new Map(
      [...sums]
        .sort(([a], [b]) => a - b)
        .map(([number, own]) => [
          number,
          [...commonFigures(solution, own), ...regionFigures(solution, number, own)],
        ]),
    ),
  };
}

function noSums(region: MagneticRegion, peakCell: number): Sums {
  const totals = { volume: 0, energy: 0, power: 0, product: 0, peak: 0 };
  return { region, ...totals, peakCell, wrench: [0, 0, 0], linked: [0, 0] };
}

function carriesCurrent({ current, conductivity }: MagneticRegion): boolean {
  return current[0] !== 0 || current[1] !== 0 || conductivity > 0;
}

function addCell(solution: MagneticSolution, cell: number, sums: Sums): void {
  const { triangles, flux, permeability } = solution;
  const volume = triangles.volume[cell];
  const { angle, coercivity } = sums.region;
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  let square = 0;
  for (let part = 0; part < flux.length; part++) {
    const bx = curlIn(triangles.nodes, triangles.curlX, flux[part], cell);
    const by = curlIn(triangles.nodes, triangles.curlY, flux[part], cell);
    const along = cosine * bx + sine * by;
    const across = cosine * by - sine * bx;
    const twice = along ** 2 / permeability[0][cell] + across ** 2 / permeability[1][cell];
    square += bx * bx + by * by;
    sums.energy += (meanOverTime(solution) * volume * twice) / (2 * MU0);
    sums.linked[part] += potentialIn(triangles, flux[part], cell);
    if (coercivity === 0) continue;
    const [hx, hy] = fieldStrengthIn(solution, part, cell);
    sums.product -= volume * along * (cosine * hx + sine * hy);
  }
  sums.volume += volume;
  if (square > sums.peak ** 2) [sums.peak, sums.peakCell] = [Math.sqrt(square), cell];
  if (!carriesCurrent(sums.region)) return;
  sums.power += powerIn(solution, cell);
  addLorentzForce(solution, cell, () => 1, sums.wrench);
}

/** Adds ∫ g J × B dV over a cell, for a weight g that is given at the nodes. */
export function addLorentzForce(
  solution: MagneticSolution,
  cell: number,
  weight: (node: number) => number,
  wrench: Wrench,
): void {
  const { x, y, nodes, radius } = solution.triangles;
  for (let part = 0; part < solution.flux.length; part++) {
    const [bx, by] = fluxDensityIn(solution, part, cell);
    for (let place = 3 * cell; place < 3 * cell + 3; place++) {
      const node = nodes[place];
      const current =
        meanOverTime(solution) * weight(node) * radius[cell] * loadAt(solution, part, place);
      wrench[0] -= current * by;
      wrench[1] += current * bx;
      wrench[2] += current * (x[node] * bx + y[node] * by);
    }
  }
}

/** In a cylinder only the force along the axis adds up to anything. */
export function wrenchFigures(
  solution: MagneticSolution,
  [first, second, torque]: Wrench,
  names: readonly [force: string, torque: string],
): Figure[] {
  if (solution.triangles.isCylindrical) return [[`${names[0]}Z`, first, 'N']];
  return [
    [`${names[0]}X`, first, 'N/m'],
    [`${names[0]}Y`, second, 'N/m'],
    [names[1], torque, 'N·m/m'],
  ];
}

function commonFigures(solution: MagneticSolution, sums: Sums): Figure[] {
  const { triangles, frequency } = solution;
  const place = centreOf(triangles, sums.peakCell);
  return [
    ['volume', sums.volume, perDepth(solution, 'm³')],
    ['energy', sums.energy, perDepth(solution, 'J')],
    ...(frequency === undefined ? [] : [['power', sums.power, perDepth(solution, 'W')] as const]),
    ['maxB', sums.peak, 'T'],
    ...place.map((value, axis): Figure => [
      `maxBAt${(triangles.isCylindrical ? 'ZR' : 'XY')[axis]}`,
      value,
      'm',
    ]),
  ];
}

function regionFigures(solution: MagneticSolution, number: number, sums: Sums): Figure[] {
  const { region, product, volume } = sums;
  const figures = linkageFigures(solution, number, sums);
  if (carriesCurrent(region))
    figures.push(...wrenchFigures(solution, sums.wrench, ['lorentzForce', 'lorentzTorque']));
  if (region.coercivity > 0) {
    figures.push(
      ['energyProduct', product, perDepth(solution, 'J')],
      ['meanEnergyProduct', product / volume, 'J/m³'],
    );
  }
  return figures;
}

/** All are for one turn that fills the region. */
function linkageFigures(solution: MagneticSolution, number: number, sums: Sums): Figure[] {
  const { frequency, triangles } = solution;
  const area = triangles.regionArea.get(number) ?? 1;
  const [real, imaginary] = sums.linked.map((value) => value / area);
  const { current, conductivity } = sums.region;
  const square = current[0] ** 2 + current[1] ** 2;
  const linkage = frequency === undefined ? real : Math.hypot(real, imaginary);
  const figures: Figure[] = [['inductanceFactor', linkage, perDepth(solution, 'Wb')]];
  if (frequency !== undefined)
    figures.push(['inductanceFactorPhase', degreesOf([real, imaginary]), '°']);
  if (square === 0 || conductivity > 0) return figures;
  const inductance = (real * current[0] + imaginary * current[1]) / square;
  figures.push(['inductance', inductance, perDepth(solution, 'H')]);
  if (frequency === undefined) return figures;
  const lag = (real * current[1] - imaginary * current[0]) / square;
  return [...figures, ['resistance', 2 * Math.PI * frequency * lag, perDepth(solution, 'Ω')]];
}
