// The analyses of permag's and nelson's solutions.
import type { Element, Site } from '@fieldline/fem';
import {
  DEGREE,
  isNonMagnetic,
  MU0,
  perDepth,
  surfaceIntegrals,
  volumeIntegrals,
  wrenchFigures,
  type MagneticResult,
} from '@fieldline/formats/magnetics';
import type { Vector3 } from '@fieldline/mesh';
import { InputError, integer, real, rest, word, type Place, type Token } from '@fieldline/script';
import { findRegion, withRegion } from '../results.ts';
import { ENDS, POSITION, requireFewPoints } from './commands.ts';
import { analysisCommand, type AnalysisCommand, type Dialect } from './dialect.ts';
import { listFigures, recordElement, type Figure } from './figures.ts';
import { integrateAlongLine } from './plane-line.ts';
import { pointsAlong, recordMatrix, recordScan } from './samples.ts';
import type { Session } from './session.ts';

const SCAN_POINTS = 50;

/** The solution's own quantities, whatever a configuration file has put in their place. */
function loaded(session: Session): MagneticResult {
  return session.loaded?.result as MagneticResult;
}

function regionsNamed({ result }: Session, names: readonly Token[]): number[] {
  return [...new Set(names.map(({ text, place }) => findRegion(result, text, place)))];
}

function elementFigures(session: Session, { cell, position }: Element): Figure[] {
  const { area, isCylindrical } = loaded(session).magnetic.triangles;
  return [
    ...[0, 1].map((at): Figure => [(isCylindrical ? 'zr' : 'xy')[at], position[at], 'm']),
    ['area', area[cell], 'm²'],
  ];
}

function recordVolumes(session: Session, regions: readonly number[], place: Place): void {
  const { whole, byRegion } = volumeIntegrals(loaded(session).magnetic, regions);
  const entry = session.record.begin('integral', 'Volume integrals', place);
  if (regions.length !== 1) listFigures(entry, whole);
  for (const [region, figures] of byRegion) {
    entry.line(`Region ${region}`);
    listFigures(entry, figures, regions.length === 1 ? '' : `region${region}`);
  }
}

const CUT =
  'reaches the edge of the mesh, where no stress is taken: only a force along that edge is whole';

function recordRegions(session: Session, regions: readonly number[], place: Place): void {
  const { magnetic } = loaded(session);
  const entry = session.record.begin('properties', 'Region properties', place);
  for (const [region, inside] of volumeIntegrals(magnetic, regions).byRegion) {
    const { figures, touching, isCut } = surfaceIntegrals(magnetic, [region]);
    const known = isCut ? figures.filter(([name]) => !/^(?:force|torque)/.test(name)) : figures;
    entry.line(`Region ${region}`);
    listFigures(entry, [...inside, ...known], regions.length === 1 ? '' : `region${region}`);
    if (touching.length > 0)
      entry.line(
        `  No force from the stress: it touches the magnetic or fixed region ${touching.join(', ')}.`,
      );
    else if (isCut)
      entry.line('  No force from the stress: it reaches the edge of the mesh. See Force.');
  }
}

function recordForce(session: Session, regions: readonly number[], place: Place): void {
  const { figures, touching, isCut } = surfaceIntegrals(loaded(session).magnetic, regions);
  if (touching.length > 0) {
    throw new InputError(
      `this body touches the magnetic or fixed region ${touching.join(', ')}, where the stress is not defined`,
      place,
      'List every region that moves with it, or leave a gap of air.',
    );
  }
  if (isCut) session.job.warn(`this body ${CUT}`, place);
  const entry = session.record.begin('body', 'Force on a body', place);
  entry.line(`Regions: ${regions.join(' ')}`);
  listFigures(entry, figures);
}

function recordLineIntegrals(session: Session, from: Vector3, to: Vector3, place: Place): void {
  const { magnetic, vectors } = loaded(session);
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length === 0) throw new InputError('the two ends of the line are the same point', place);
  const [tx, ty] = [0, 1].map((axis) => (to[axis] - from[axis]) / length);
  const [B, H] = vectors.map(({ valueAt }) => valueAt);
  const along = ([x, y]: Readonly<Vector3>): number => x * tx + y * ty;
  const across = ([x, y]: Readonly<Vector3>): number => x * ty - y * tx;
  const traction = (site: Site, axis: number): number => {
    const b = B(site);
    return (b[axis] * across(b) - ((b[0] ** 2 + b[1] ** 2) / 2) * [ty, -tx][axis]) / MU0;
  };
  const onLine = [
    (site: Site): number => along(H(site)),
    (site: Site): number => along(B(site)) / MU0,
    (site: Site): number => Number(!isNonMagnetic(magnetic, site.cell)),
    (): number => 1,
  ];
  const onSurface = [
    (site: Site): number => across(B(site)),
    (site: Site): number => traction(site, 0),
    (site: Site): number => traction(site, 1),
    (site: Site): number =>
      site.position[0] * traction(site, 1) - site.position[1] * traction(site, 0),
  ];
  const lines = integrateAlongLine(session, from, to, onLine, false);
  const surfaces = integrateAlongLine(session, from, to, onSurface);
  if (!lines || !surfaces)
    throw new InputError(`the line misses the mesh, ${session.extent()}`, place);
  const [[free, total, inMatter, inMesh], [flux, x, y, torque]] = [lines, surfaces];
  if (inMesh * magnetic.unitsPerMetre < 0.999 * length)
    session.job.warn('part of this line is outside the mesh, and adds nothing', place);
  const entry = session.record.begin('line', 'Line integrals', place);
  listFigures(entry, [
    ['totalCurrent', total, 'A'],
    ['freeCurrent', free, 'A'],
    ['flux', flux, perDepth(magnetic, 'Wb')],
    ...(inMatter > 0 ? [] : wrenchFigures(magnetic, [x, y, torque], ['force', 'torque'])),
  ]);
  if (inMatter > 0) entry.line('  No force from the stress: the line is in a magnetic region.');
}

const COMMON: readonly AnalysisCommand[] = [
  analysisCommand({
    name: 'Scan',
    aliases: ['Line'],
    args: [ENDS],
    summary: 'The quantities along a line. `NScan` counts its points, which are 50 by default.',
    run(session, [ends], { place }) {
      const [from, to] = ends.map((end) => session.position(end, place));
      const intervals = Math.max(1, (session.scanCount ?? SCAN_POINTS) - 1);
      return recordScan(session, pointsAlong(from, to, intervals), place);
    },
  }),
  analysisCommand({
    name: 'Matrix',
    args: [
      word('prefix'),
      integer('nx', { min: 0 }),
      integer('ny', { min: 0 }),
      real('x1'),
      real('y1'),
      real('x2'),
      real('y2'),
    ],
    summary: 'The quantities on a grid of nx by ny intervals, between two corners.',
    check: ([, nx, ny], { place }) => requireFewPoints((nx + 1) * (ny + 1), place),
    run: (session, [file, nx, ny, x1, y1, x2, y2]) =>
      recordMatrix(session, file, [
        [x1, x2, nx],
        [y1, y2, ny],
      ]),
  }),
  analysisCommand({
    name: 'Element',
    args: [POSITION],
    summary: 'The number, centre, area, material and field of the element at a point.',
    run: (session, [at], { place }) =>
      recordElement(session, session.position(at, place), place, (element) =>
        elementFigures(session, element),
      ),
  }),
  analysisCommand({
    name: 'VolumeInt',
    aliases: ['FullAnalysis'],
    args: [rest(word('region'))],
    summary: 'The volume integrals, over some regions or all, together and one by one.',
    run: (session, [names], { place }) =>
      recordVolumes(session, regionsNamed(session, names), place),
  }),
  analysisCommand({
    name: 'Region',
    args: [rest(word('region'))],
    summary: 'The volume and surface integrals of each of some regions, or of all.',
    run: (session, [names], { place }) =>
      recordRegions(session, regionsNamed(session, names), place),
  }),
  analysisCommand({
    name: 'Force',
    args: [word('region'), rest(word('region'))],
    summary: 'The surface integrals round some regions as one body, such as a rotor.',
    run: (session, [first, others], { place }) =>
      recordForce(session, regionsNamed(session, [first, ...others]), place),
  }),
];

export const PERMAG_DIALECT: Dialect = {
  solver: 'permag',
  commands: [
    ...COMMON,
    analysisCommand({
      name: 'LineInt',
      args: [ENDS],
      summary:
        'The currents along a line, and the flux and the stress across it to its right. Lines ' +
        'that run anticlockwise round a body add up to its current and its force.',
      run(session, [ends], { place }) {
        const [from, to] = ends.map((end) => session.position(end, place));
        recordLineIntegrals(session, from, to, place);
      },
    }),
  ],
};

export const NELSON_DIALECT: Dialect = {
  solver: 'nelson',
  commands: [
    ...COMMON,
    analysisCommand({
      name: 'Phase',
      args: [real('degrees')],
      summary:
        'The reference phase, until the next `Input`. A field that varies as cos(ωt + 45°) is at ' +
        'its peak at 45. Default: 0.',
      run(session, [degrees]) {
        const result = loaded(session).atPhase?.(-degrees * DEGREE);
        if (result) session.load(withRegion(result), session.loaded?.file ?? '');
      },
    }),
  ],
};
