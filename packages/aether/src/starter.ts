// A script to start from, with a line for each region of a mesh.
import { readBoxMesh, type BoxMesh } from '@fieldline/formats/aether';
import { describeRegion } from '@fieldline/mesh';
import { brief } from '@fieldline/script';
import { writeStarterScript, type Tool } from '@fieldline/toolkit';
import { regionsOf } from './medium.ts';
import type { Mode } from './model.ts';

/** The lines of each mode, for a driven region and a point. Each ? is for the user to fill in. */
const LINES: Readonly<Record<Mode, (point: string) => string[]>> = {
  Pulse: (point) => [
    '* The end of the run, s',
    'TMax = ?',
    '* The driven region, its source and its current density, A/m2; or SFile(1) = windings',
    'Jz(?, 1) = 1.0',
    '* The centre and the width of the pulse, s; or a table; or > a formula in $t',
    'SMod(1) = Gaussian ? ?',
    '* The time between space files, s',
    'DTime = ?',
    `History = ${point}`,
  ],
  Res: (point) => [
    '* The centre and the width of the band, Hz',
    'Freq = ? ?',
    '* The driven region, and the direction of its current',
    'Source(?) = 0.0 0.0 1.0',
    '* A point where the modes are strong',
    `Probe = ${point} |E|`,
  ],
  RF: (point) => [
    '* Hz',
    'Freq = ?',
    'NPeriod = 20',
    '* The driven region, its source and its current density, A/m2; or SFile(1) = windings',
    'Jz(?, 1) = 1.0',
    '* The phase, degrees',
    'SMod(1) = 0.0',
    `Probe = ${point} |E|`,
  ],
};

function starterOf(mode: Mode, name: string, mesh: BoxMesh): string[] {
  const middle = mesh.axes
    .map((planes) => brief((planes[0] + planes[planes.length - 1]) / 2))
    .join(' ');
  const materials = regionsOf(mesh).flatMap((region) => [
    `* ${describeRegion(mesh.regionNames, region)}`,
    `Vacuum(${region})`,
  ]);
  const lines = [
    [
      '* Replace each ? with a value.',
      `Mode = ${mode}`,
      `Mesh = "${name}"`,
      '* The unit of the mesh: mm, cm, meter...',
      'DUnit = ?',
      '',
    ],
    [...LINES[mode](middle), ''],
    [
      '* Instead of Vacuum: Metal(n), AbsLayer(n) thickness, or Epsi(n), Mu(n) and Sigma(n)',
      ...materials,
      '',
    ],
    [
      '* A side is a magnetic wall unless it has a line such as CPML XDn or SymBound XDn Electric',
      'EndFile',
    ],
  ];
  return lines.flat();
}

export function starterTool(mode: Mode): Tool {
  return {
    name: 'aether-starter',
    extensions: ['.mdf'],
    async run(job) {
      const mesh = job.read(job.input, readBoxMesh);
      writeStarterScript(job, '.ain', starterOf(mode, job.prefix, mesh));
    },
  };
}
