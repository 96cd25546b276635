// The quantities of a magnetic solution, for analyze, plot and the viewer.
import {
  Element,
  meshDomain,
  type Definitions,
  type Quantity,
  type Result,
  type Site,
  type VectorQuantity,
} from '@fieldline/fem';
import {
  driveDensity,
  fieldStrength,
  inductionOf,
  siteField,
  type PlaneVector,
  type SiteField,
} from './fields.ts';
import { bareMeshOf } from './solution-mesh.ts';
import {
  degreesOf,
  meanOverTime,
  MU0,
  perDepth,
  regionOf,
  type MagneticSolution,
  type Phasor,
} from './solution.ts';

export interface MagneticResult extends Result {
  readonly magnetic: MagneticSolution;
}

type Value<Kind = number> = (site: Site) => Kind;

function quantity<Kind>(
  name: string,
  label: string,
  unit: string,
  valueAt: Value<Kind>,
  symbol?: string,
): Quantity<Kind> {
  return { name, label, unit, valueAt, symbol };
}

export function magneticResult(solution: MagneticSolution): MagneticResult {
  const { triangles, flux, frequency, unitsPerMetre } = solution;
  const fields = flux.map((part) => siteField(triangles, part));
  const common = {
    magnetic: solution,
    domain: meshDomain(bareMeshOf(solution)),
    unitsPerMetre,
    time: undefined,
    contours: 'fluxFunction',
    sampling: 'fit' as const,
    isSolved: () => true,
  };
  const withSymbols = (own: Definitions): Definitions & Pick<Result, 'symbols'> => ({
    ...own,
    symbols: Object.fromEntries(own.quantities.map(({ name, valueAt }) => [`&${name}`, valueAt])),
  });
  if (frequency === undefined)
    return { ...common, solver: 'permag', ...withSymbols(staticDefinitions(solution, fields[0])) };
  const atPhase = (radians: number): MagneticResult => ({
    ...common,
    solver: 'nelson',
    ...withSymbols(alternatingDefinitions(solution, fields, radians)),
    atPhase,
  });
  return atPhase(0);
}

/** The letters of the two axes in the plane, and the name of the one out of it. */
function axesOf({ triangles }: MagneticSolution): [string, string, string] {
  return triangles.isCylindrical ? ['z', 'r', 'theta'] : ['x', 'y', 'z'];
}

function planeVector(
  name: string,
  label: string,
  unit: string,
  at: Value<PlaneVector>,
): VectorQuantity {
  return quantity(name, label, unit, (site) => [...at(site), 0] as const);
}

function partsOf(solution: MagneticSolution, vector: VectorQuantity): Quantity[] {
  const { name, label, unit, valueAt } = vector;
  return axesOf(solution)
    .slice(0, 2)
    .map((axis, at) =>
      quantity(name + axis, `${label} along ${axis}`, unit, (site) => valueAt(site)[at]),
    );
}

function magnitudeOf({ name, label, unit, valueAt }: VectorQuantity): Quantity {
  return quantity(name, label, unit, (site) => Math.hypot(...valueAt(site)), `|${name}|`);
}

function fluxFunctionOf({ triangles }: MagneticSolution, valueAt: Value): Quantity {
  const [unit, symbol] = triangles.isCylindrical ? ['T·m²', 'rA'] : ['T·m', 'A'];
  return quantity('fluxFunction', `Flux function ${symbol}`, unit, valueAt, symbol);
}

function energyAndFlux(
  solution: MagneticSolution,
  twiceEnergy: Value,
  fluxDensity: VectorQuantity,
): Pick<Definitions, 'densities' | 'fluxes'> {
  const share = meanOverTime(solution) / 2;
  const energy: Value = (site) => share * twiceEnergy(site);
  return {
    densities: [quantity('energy', 'Energy', perDepth(solution, 'J'), energy)],
    fluxes: [quantity('flux', 'Magnetic flux', perDepth(solution, 'Wb'), fluxDensity.valueAt)],
  };
}

/** Along one axis. Where it varies it is averaged at the nodes, as B is, so that H is smooth too. */
function permeabilityAt({ triangles, permeability }: MagneticSolution, axis: number): Value {
  const { nodes, region, area, x } = triangles;
  const values = permeability[axis];
  const known = new Map<number, Float64Array | undefined>();
  const logarithms = (own: number): Float64Array | undefined => {
    const first = values[region.indexOf(own)];
    if (values.every((value, cell) => region[cell] !== own || value === first)) return undefined;
    const [sums, weights] = [new Float64Array(x.length), new Float64Array(x.length)];
    nodes.forEach((node, place) => {
      const cell = Math.floor(place / 3);
      if (region[cell] !== own) return;
      sums[node] += area[cell] * Math.log(values[cell]);
      weights[node] += area[cell];
    });
    return sums.map((sum, node) => sum / (weights[node] || 1));
  };
  return (site) => {
    if (site instanceof Element) return values[site.cell];
    const own = region[site.cell];
    if (!known.has(own)) known.set(own, logarithms(own));
    const field = known.get(own);
    return field ? Math.exp(site.value(field)) : values[site.cell];
  };
}

function staticDefinitions(solution: MagneticSolution, field: SiteField): Definitions {
  const [first, second] = [0, 1].map((axis) => permeabilityAt(solution, axis));
  const strengthAt = (site: Site, b: PlaneVector, coercivity?: number): PlaneVector => {
    const region = regionOf(solution, site.cell);
    const own = coercivity === undefined ? region : { ...region, coercivity };
    return fieldStrength(b, own, first(site), second(site));
  };
  const B = planeVector('B', 'Flux density', 'T', field.fluxDensity);
  const H = planeVector('H', 'Field strength', 'A/m', (site) =>
    strengthAt(site, field.fluxDensity(site)),
  );
  const twiceEnergy: Value = (site) => {
    const b = field.fluxDensity(site);
    const h = strengthAt(site, b, 0);
    return b[0] * h[0] + b[1] * h[1];
  };
  const drive: Value = ({ cell }) => driveDensity(solution, 0, cell);
  return {
    quantities: [
      magnitudeOf(B),
      ...partsOf(solution, B),
      fluxFunctionOf(solution, field.flux),
      quantity(`A${axesOf(solution)[2]}`, 'Vector potential', 'T·m', field.potential),
      magnitudeOf(H),
      ...partsOf(solution, H),
      quantity('permeability', 'Relative permeability', '', first, 'Mu'),
      quantity('crossPermeability', 'Relative permeability across the axis', '', second, 'Mu2'),
      quantity('currentDensity', 'Current density', 'A/m²', drive, 'J'),
    ],
    vectors: [B, H],
    ...energyAndFlux(solution, twiceEnergy, B),
  };
}

/** `radians` is ωt. */
function alternatingDefinitions(
  solution: MagneticSolution,
  [real, imaginary]: readonly SiteField[],
  radians: number,
): Definitions {
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  const now = (a: number, b: number): number => cosine * a - sine * b;
  const axes = axesOf(solution);
  const phasors = (name: string, label: string, unit: string, at: Value<Phasor>): Quantity[] => [
    quantity(`${name}Real`, `${label}, real part`, unit, (site) => at(site)[0]),
    quantity(`${name}Imaginary`, `${label}, imaginary part`, unit, (site) => at(site)[1]),
    quantity(`${name}Phase`, `${label}, phase`, '°', (site) => degreesOf(at(site))),
  ];
  const B = planeVector('B', 'Flux density', 'T', (site) => {
    const [a, b] = [real.fluxDensity(site), imaginary.fluxDensity(site)];
    return [now(a[0], b[0]), now(a[1], b[1])];
  });
  const amplitude: Value = (site) =>
    Math.hypot(...real.fluxDensity(site), ...imaginary.fluxDensity(site));
  const electric: Value<Phasor> = (site) => [
    inductionOf(solution, 0) * imaginary.potential(site),
    inductionOf(solution, 1) * real.potential(site),
  ];
  const conductivity: Value = ({ cell }) => regionOf(solution, cell).conductivity;
  const permeability: Value = ({ cell }) => solution.permeability[0][cell];
  const current: Value = (site) =>
    Math.hypot(
      ...electric(site).map(
        (field, part) => driveDensity(solution, part, site.cell) + conductivity(site) * field,
      ),
    );
  const power: Value = (site) =>
    conductivity(site) > 0 ? current(site) ** 2 / (2 * conductivity(site)) : 0;
  const induced: Value = (site) => conductivity(site) * Math.hypot(...electric(site));
  const twiceEnergy: Value = (site) => amplitude(site) ** 2 / (MU0 * permeability(site));
  const { densities, fluxes } = energyAndFlux(solution, twiceEnergy, B);
  const E = `E${axes[2]}`;
  return {
    quantities: [
      quantity('B', 'Amplitude of the flux density', 'T', amplitude, '|B|'),
      ...partsOf(solution, B),
      fluxFunctionOf(solution, (site) => now(real.flux(site), imaginary.flux(site))),
      quantity(
        'E',
        'Amplitude of the electric field',
        'V/m',
        (site) => Math.hypot(...electric(site)),
        '|E|',
      ),
      quantity(E, 'Electric field', 'V/m', (site) => now(...electric(site))),
      quantity('inducedCurrentDensity', 'Amplitude of the eddy current', 'A/m²', induced, '|j|'),
      quantity('currentDensity', 'Amplitude of the whole current', 'A/m²', current, 'JTotal'),
      quantity('powerDensity', 'Power density', 'W/m³', power, 'P'),
      ...[0, 1].flatMap((at) =>
        phasors(`B${axes[at]}`, `Flux density along ${axes[at]}`, 'T', (site) => [
          real.fluxDensity(site)[at],
          imaginary.fluxDensity(site)[at],
        ]),
      ),
      ...phasors(E, 'Electric field', 'V/m', electric),
      quantity('permeability', 'Relative permeability', '', permeability, 'Mu'),
      quantity('conductivity', 'Conductivity', 'S/m', conductivity, 'Sigma'),
    ],
    vectors: [B],
    densities: [...densities, quantity('power', 'Power', perDepth(solution, 'W'), power)],
    fluxes,
  };
}
