// The analyses of kb2's dumps. Positions are in the mesh as it has moved.
import { Element, integrateByRegion, type Site } from '@fieldline/fem';
import type { Vector3 } from '@fieldline/mesh';
import { InputError, rest, word, type Place } from '@fieldline/script';
import { findQuantity, findRegion } from '../results.ts';
import { ENDS, POSITION } from './commands.ts';
import { analysisCommand, type Dialect } from './dialect.ts';
import { listFigures, recordElement, type Figure } from './figures.ts';
import { integrateAlongLine } from './plane-line.ts';
import type { Session } from './session.ts';

/** The dump's own quantities, whatever a configuration file has put in their place. */
function ownQuantities(session: Session, ...names: string[]): ((site: Site) => number)[] {
  const quantities = session.loaded?.result.quantities ?? [];
  return names.map((name) => findQuantity(quantities, name).valueAt);
}

/** In a planar dump a total is for a metre of depth. */
function perDepth({ result }: Session, unit: string): string {
  return result.domain.revolvedAbout === undefined ? `${unit}/m` : unit;
}

function elementFigures({ nodes, position }: Element): Figure[] {
  return [
    ...[0, 1, 2].map((at): Figure => [`node${at + 1}`, nodes[at], '']),
    ['x', position[0], 'm'],
    ['y', position[1], 'm'],
  ];
}

function recordRegions(session: Session, regions: readonly number[], place: Place): void {
  const { domain } = session.result;
  const names = ['density', 'pressure', 'internalEnergy', 'velocityX', 'velocityY', 'material'];
  const [density, pressure, energy, u, v, material] = ownQuantities(session, ...names);
  const byMass = [
    (): number => 1,
    (site: Site): number => (u(site) ** 2 + v(site) ** 2) / 2,
    energy,
    (site: Site): number => site.position[0],
    (site: Site): number => site.position[1],
    u,
    v,
  ].map((value) => (site: Site) => density(site) * value(site));
  const byRegion = integrateByRegion(
    domain,
    [...byMass, pressure, material].map((valueAt) => ({ valueAt })),
    (cell) => regions.length === 0 || regions.includes(domain.cellRegion[cell]),
  );
  const entry = session.record.begin('properties', 'Region properties', place);
  for (const [region, { volume, integrals }] of byRegion) {
    const [mass, kinetic, internal, x, y, momentumX, momentumY, load, number] = integrals;
    const cells = [...domain.cellRegion.keys()].filter(
      (cell) => domain.cellRegion[cell] === region,
    );
    entry.line(`Region ${region}`);
    const rows: Figure[] = [
      ['material', Math.round(number / volume), ''],
      ['elements', cells.length, ''],
      ['volume', volume, perDepth(session, 'm³')],
      ['mass', mass, perDepth(session, 'kg')],
      ['kineticEnergy', kinetic, perDepth(session, 'J')],
      ['internalEnergy', internal, perDepth(session, 'J')],
      ['x', x / mass, 'm'],
      ['y', y / mass, 'm'],
      ['velocityX', momentumX / mass, 'm/s'],
      ['velocityY', momentumY / mass, 'm/s'],
      ['density', mass / volume, 'kg/m³'],
      ['pressure', load / volume, 'Pa'],
      ['expansionRate', expansionRate(session, cells), perDepth(session, 'm³/s')],
    ];
    listFigures(entry, rows, regions.length === 1 ? '' : `region${region}`);
  }
}

/** The rate of change of the volume of some triangles, each of which is its area, or 2π r̄ times that. */
function expansionRate(session: Session, cells: readonly number[]): number {
  const { domain } = session.result;
  const [u, v] = ownQuantities(session, 'velocityX', 'velocityY');
  const element = new Element(domain);
  return cells.reduce((sum, cell) => {
    const corners = element.load(cell).reference.nodes.map((node) => {
      element.moveTo(node);
      return { x: element.position[0], y: element.position[1], u: u(element), v: v(element) };
    });
    let [area, growth, radius, rise] = [0, 0, 0, 0];
    corners.forEach((own, at) => {
      const [next, last] = [corners[(at + 1) % 3], corners[(at + 2) % 3]];
      area += (own.x * (next.y - last.y)) / 2;
      growth += (own.u * (next.y - last.y) - own.v * (next.x - last.x)) / 2;
      radius += own.y / 3;
      rise += own.v / 3;
    });
    return (
      sum +
      (domain.revolvedAbout === undefined ? growth : 2 * Math.PI * (radius * growth + area * rise))
    );
  }, 0);
}

function recordLineIntegrals(session: Session, from: Vector3, to: Vector3, place: Place): void {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length === 0) throw new InputError('the two ends of the line are the same point', place);
  const normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
  const [density, pressure, u, v] = ownQuantities(
    session,
    'density',
    'pressure',
    'velocityX',
    'velocityY',
  );
  const flow = (site: Site): number => density(site) * (u(site) * normal[0] + v(site) * normal[1]);
  const totals = integrateAlongLine(session, from, to, [() => 1, pressure, flow]);
  if (!totals) throw new InputError(`the line misses the mesh, ${session.extent()}`, place);
  const isPlanar = session.result.domain.revolvedAbout === undefined;
  listFigures(session.record.begin('line', 'Line integrals', place), [
    ['area', totals[0], perDepth(session, 'm²')],
    ['force', totals[1], perDepth(session, 'N')],
    ['forceX', totals[1] * normal[0], perDepth(session, 'N')],
    ...(isPlanar ? [['forceY', totals[1] * normal[1], 'N/m'] as const] : []),
    ['massFlow', totals[2], isPlanar ? 'kg/m·s' : 'kg/s'],
  ]);
}

export const HYDRO_DIALECT: Dialect = {
  solver: 'kb2',
  commands: [
    analysisCommand({
      name: 'Element',
      args: [POSITION],
      summary: 'The number, nodes, centre, material and state of the element at a point.',
      run: (session, [at], { place }) =>
        recordElement(session, session.position(at, place), place, elementFigures),
    }),
    analysisCommand({
      name: 'Region',
      args: [rest(word('region'))],
      summary:
        'For some regions or all: the material, elements, volume, mass and energies; the position ' +
        'and velocity, averaged by mass; the density and pressure, averaged by volume; and the ' +
        'rate at which the volume grows.',
      run(session, [names], { place }) {
        const regions = names.map((name) => findRegion(session.result, name.text, name.place));
        recordRegions(session, regions, place);
      },
    }),
    analysisCommand({
      name: 'LineInt',
      args: [ENDS],
      summary:
        'The area, the force of the pressure and the flow of mass across a line. They count ' +
        'towards the right of one who walks along it. What is outside the mesh adds nothing.',
      run(session, [ends], { place }) {
        const [from, to] = ends.map((end) => session.position(end, place));
        recordLineIntegrals(session, from, to, place);
      },
    }),
  ],
};
