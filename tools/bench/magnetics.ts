// A C-shaped core with a gap and a coil, for permag and nelson against GetDP on the same mesh.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  alternate,
  FIELDLINE,
  measure,
  printRatio,
  requireAgreement,
  ROOT,
  runTool,
  type Benchmark,
  type Measurement,
} from './measure.ts';

/** In metres. The default cell gives about 500,000 triangles. */
const MESH = `Param cell = 0.00043
Global
  XMesh
    -0.1 0.1 \${cell}
  End
  YMesh
    -0.1 0.1 \${cell}
  End
  Engine Triangles
End
Region Fill Air
  Rectangle -0.1 -0.1 0.1 0.1
End
Region Fill Iron
  Polyline 0.06 0.002 0.06 0.06 -0.06 0.06 -0.06 -0.06 0.06 -0.06 0.06 -0.002 0.03 -0.002
  Polyline 0.03 -0.002 0.03 -0.03 -0.03 -0.03 -0.03 0.03 0.03 0.03 0.03 0.002 0.06 0.002
End
Region Fill Go
  Rectangle -0.028 -0.025 -0.008 0.025
End
Region Fill Back
  Rectangle -0.082 -0.025 -0.062 0.025
End
Region Wall
  Rectangle -0.1 -0.1 0.1 0.1
End
EndFile
`;
const COIL_AREA = 0.02 * 0.05;
const STEEL = join(ROOT, 'examples/pm-motor/steel.mat');
const EDDY = { frequency: 50, permeability: 100, conductivity: 2e6 };

export type CoreCase = 'permag' | 'nelson';

/** Writes the mesh and the scripts of both programs. The current takes the core to over 2.2 T. */
export function prepareCore(folder: string, cell?: number, current = 40_000): void {
  const write = (name: string, text: string): void => writeFileSync(join(folder, name), text);
  const coils = `Region Go Current ${current}\nRegion Back Current ${-current}\nRegion Wall VecPot 0`;
  const common = `Set Mesh core.vtu\n${coils}\nEndFile\n`;
  write('core.min', MESH);
  write('core.pin', `Set Interp Linear\nRegion Iron Mu Table steel.mat\n${common}`);
  const iron = `Region Iron Material ${EDDY.permeability} ${1 / EDDY.conductivity}`;
  write('core.nin', `Set Freq ${EDDY.frequency}\n${iron}\n${common}`);
  copyFileSync(STEEL, join(folder, 'steel.mat'));
  copyFileSync(join(ROOT, 'tools/peers/getdp_magnetics.pro'), join(folder, 'core.pro'));
  runTool(folder, 'mesh2d', 'core.min', ...(cell ? ['--set', `cell=${cell}`] : []));
  // Debian's GetDP reads only this version.
  measure(folder, [...FIELDLINE, 'convert', 'core.vtu', 'new.msh']);
  measure(folder, ['gmsh', 'new.msh', '-save', '-format', 'msh22', '-bin', '-o', 'core.msh']);
  const rows = readFileSync(STEEL, 'utf8').match(/^\d.*$/gm) ?? [];
  // GetDP continues a table in a straight line, and its first steps would reach a negative μ.
  const beyond = [20, 50, 100, 1000, 1e6].flatMap((b) => [b, b / (b - 2)]);
  const groups = ['Air', 'Iron', 'Go', 'Back', 'Wall'].map(
    (name, at) => `${name} = Region[${at + 1}];`,
  );
  write(
    'case.pro',
    `Group { ${groups.join(' ')} }
DefineConstant[ frequency = 0 ];
currentDensity = ${current / COIL_AREA};
permeability = ${EDDY.permeability};
conductivity = ${EDDY.conductivity};
table() = {${[...rows.flatMap((row) => row.split(/\s+/)), ...beyond].join(', ')}};
`,
  );
}

/** The coil's flux linkage, and the iron's energy or loss. */
interface Answer extends Measurement {
  readonly values: readonly number[];
  readonly steps: number;
}

export function solveCore(folder: string, tool: CoreCase): Answer {
  const { metrics, ...measured } = runTool(folder, tool, 'core');
  const inIron = tool === 'permag' ? metrics.region2Energy : metrics.region2Power;
  const steps = metrics.iterations;
  return { ...measured, steps, values: [metrics.region3InductanceFactor, inIron] };
}

export function solveCoreWithGetdp(folder: string, tool: CoreCase): Answer {
  const frequency = tool === 'permag' ? 0 : EDDY.frequency;
  const words = `core.pro -msh core.msh -setnumber frequency ${frequency} -solve Solve -pos Report -v 3`;
  const measured = measure(folder, ['getdp', ...words.split(' ')]);
  const [linked, inIron] = ['linked.txt', 'iron.txt'].map((name) =>
    Math.hypot(...readFileSync(join(folder, name), 'utf8').trim().split(/\s+/).map(Number)),
  );
  const steps = Number(/converged \((\d+) iter/.exec(measured.stdout)?.[1] ?? 0);
  return { ...measured, steps, values: [linked / COIL_AREA, inIron] };
}

export const magnetics: Benchmark = (folder, rounds) => {
  prepareCore(folder);
  for (const tool of ['permag', 'nelson'] as const) {
    const pairs = alternate(
      rounds,
      () => solveCore(folder, tool),
      () => solveCoreWithGetdp(folder, tool),
    );
    const [[ours, theirs]] = pairs;
    ['flux linkage', tool === 'permag' ? 'energy in the iron' : 'loss'].forEach((what, at) => {
      const difference = Math.abs(ours.values[at] / theirs.values[at] - 1);
      requireAgreement(`relative difference in the ${what}`, difference, 0.01);
    });
    const peer = tool === 'permag' ? `GetDP, ${theirs.steps} Newton steps` : 'GetDP, direct';
    printRatio([`${tool}, ${ours.steps} steps`, peer], pairs, { atLeast: 2 });
  }
};
