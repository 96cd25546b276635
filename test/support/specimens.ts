// One small input for every reader of typed files, and a way to run its tool in this process.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { COMMANDS } from '../../src/commands.ts';
import { project, writeFiles } from './index.ts';
import { meshScript, part } from './scripts.ts';

const lines = (text) => `${text.replaceAll('|', '\n')}\n`;
const solid = (...parts) =>
  meshScript(['-2 2 1.0'], [part('Box', 1, 'Fab 9 9 9'), ...parts], '* Béton\nSmooth 0');
const plane = (sections) =>
  lines(
    `* Béton|Global|XMesh|-2 2 0.5|End|YMesh|0 2 0.5|End|End|Region Fill Air|Rectangle -2 0 2 2|End|${sections}|EndFile`,
  );

/** Each holds a negative number and a fraction where it can, and an accent where it can have a comment. */
export const FILES = {
  'cube.min': solid(
    part('Extrusion\nL -1 -1 1 -1\nL 1 -1 1 1\nL 1 1 -1 1\nL -1 1 -1 -1\nEnd', 2, 'Fab 2.25'),
    part('BoundXDn', 3),
  ),
  'box.min': solid(part('Box', 2, 'Fab 2 2 2')),
  'shapes.min': solid(
    part('Surf3D hill.dat', 2, 'Fab -2'),
    part('Extrusion\nFile wedge.otl\nEnd', 3, 'Fab 2'),
    part('Neon\nFile bend.pth\nEnd', 4, 'Fab 0.9'),
  ),
  'scan.min': solid('Part\nType Image scan.mmi Abs\n0.2 9 2\nEnd\nEnd\n'),
  'hill.dat': lines('* Béton|1 1|-2 -2 2 2|-0.75 0.25|-0.75|1.25'),
  'scan.mmi': lines('* Béton|1 1 1|-2 -2 -2 2 2 2|-0.75 0.25 -0.5|1.25|0 1 -1.5 0.5'),
  'wedge.otl': lines('* Béton|L -1.25 0 2 0|L 2 0 2 2|L 2 2 -1.25 0|End'),
  'bend.pth': lines('* Béton|-1.5 -1.5 1.5|0 -1.5 1.5|1.5 -1.25 1.5|End'),
  'tet.utm': lines('Element 1|1 2 3 4|Node 4|-0.5 0 0|1.25 0 0|0 1 0|0 0 1'),
  'flat.min': plane(
    'Region Fill Core|Rectangle -1.0 0 1 1|End|Region Wall|Polyline -2 0 -2 2 2 2 2 0|End',
  ),
  'slab.min': plane('Region Fill Core|Rectangle -2 0 0 2|End'),
  'image.min': plane('Image|DataFile image.dat|IntervalFile bounds.dat|End'),
  'image.dat': lines('2 2|-2 0 -0.75|-2 2 0.5|2 0 1.25|2 2 2.5'),
  'bounds.dat': lines('-1.25 0.25|0.75|3'),
  'heat.win': lines(
    '* Béton|Param hot = -2.5|Mesh cube|DUnit mm|Interp Linear|Cond(1, Table) = steel.cnd|Cond(2) = 1.5|Source(2) = 2.5e6|Fixed(3) = ${2 * hot}|EndFile',
  ),
  'steel.cnd': lines('* Béton|-20.5 5.25|0 5|500 3.75'),
  'wave.ain': lines(
    '* Béton|Mode = Pulse|Mesh box|DUnit mm|TMax 2.5e-11|Vacuum(1)|Epsi(2) = 1.5|Jz(2, 1) = -2.5|SMod(1) = rise.mod|History 0 0 0|SetTime 2e-11|EndFile',
  ),
  'rise.mod': lines('0 0|1.5e-11 -0.75|3.5e-11 1'),
  'coil.cdf': lines(
    '* Béton|Global|DUnit mm|Ds 5.5|End|Coil|Current -2.5|Part|Type Rectangle|Fab -20 -10 20 10.5|End|End|EndFile',
  ),
  'hit.kin': lines(
    '* Béton|Mesh slab|Geometry Planar|DUnit mm|TMax 0.4e-7|Material 1 KBT gas|Material 2 KBT Copper|Region 1 Material 1|Region 2 Material 2|VelInit 1 Cart -20.5 0|EndFile',
  ),
  'gas.kbt': lines(
    'KBT 1|* Béton|Ambient 1.25 300|0.5 100 -1.5 1e5|0.5 900 1e5 9e5|2.5 100 7e4 1e5|2.5 900 6.5e5 9e5|EndFile',
  ),
  'alloy.kbm': lines('* Béton|Base Aluminium|Density 2785.5|EndFile'),
  'magnet.pin': lines(
    '* Béton|Set Mesh flat|Set DUnit mm|Region 1 Mu Table iron.mat|Region 2 PerMag 1.25 -30|Region 3 VecPot 0|EndFile',
  ),
  'iron.mat': lines('* Béton|0 30.5|1.25 25|2.5 20.25'),
  'eddy.nin': lines(
    '* Béton|Set Mesh flat|Set DUnit mm|Set Freq 1000.5|Region 2 Current -2.5|Region 3 VecPot 0|EndFile',
  ),
  'look.scr': lines(
    '* Béton|Input heat.001|Configuration own.cfg|Point -0.5 0.25 1|Scan -1 0 0 1 0 0|VolumeInt|EndFile',
  ),
  'own.cfg': lines(
    '* Béton|PROGPARAM|$Zero = -273.15|END|INTERPOLATION|Kelvin = &T $Zero - 1.5 *|END|VOLUME|Heat = &T -2.5 *|END|ENDFILE',
  ),
  'path.scr': lines('Input wave.001|Path path.dat|EndFile'),
  'path.dat': lines('-0.5 0.25 1|1.25 0 0'),
  'saved.fpv': lines('2D/3D: 2D|SliceAxis: YAxis|NSlice: 2|XPMin: -0.5|XPMax: 1.5'),
  'slice.yaml': lines(
    '# Béton|version: 1|quantity: temperature|limits: [-5.5, 20]|slice:|  file: heat.001|  normal: y|  at: -0.5|  style: cells',
  ),
  'chart.yaml': lines('version: 1|curves:|  - { file: chart.csv, x: time, y: heat }'),
  'chart.csv': lines('time,heat|0,-1.25|1.5,2|3,4.75'),
  'dome.yaml': lines(
    '# Béton|version: 1|params:|  height: -2.5|formula: height * exp(-1.5 * x^2)|x: { from: -5, to: 5.5, cells: 4 }',
  ),
  'lid.yaml': lines(
    '# Béton|version: 1|analysis: plate|unit: mm|outline: { rectangle: [[0, 0], [60, 40]] }|nodes: { spacing: 20 }|thickness: 1.5|material:|  youngsModulus: 205e9|  poissonsRatio: 0.3|supports:|  - on: all|    type: simple|loads:|  - pressure: -100.5',
  ),
  'pull.yaml': lines(
    '# Béton|version: 1|analysis: solid|unit: mm|mesh: box.mdf|material:|  youngsModulus: 205e9|  poissonsRatio: 0.3|supports:|  - on: { x: -2 }|    fix: [x, y, z]|loads:|  - { force: [-50.5, 0, 0], on: { x: 2 } }',
  ),
  'points.csv': lines('-0.5 0 0|1.25 0 0|0 1 0|0 0 1.5'),
  'cube.x3d': lines(
    '* Béton|surface/cube/reflect/box/-0.5,0,0/1.25,1,1|region/all/ le cube|mregion/sand/ le cube|rz/xyz/2,2,2/-0.5,0,0/1.25,1,1/1,1,1|setpts|search|finish',
  ),
  'lug.tg': lines(
    'c Béton|para r 1.5;|block 1 3; 1 2; 1 2; -0.5 [2*%r]; 0 %r; 0 1;|if (%r .gt. -1.5) then|pb 2 2 2 2 2 2 z 1.25|endif',
  ),
  'zones.gin': lines(
    '* Béton|XMesh|0 10.5 2|End|YMesh|-50 0 3 Geometric 0.7|End|Region 2 1 1|EndFile',
  ),
  'rock.in': lines(
    '! Béton|$input1|  botz = -10.5, dzcutoff = 0.5,|  x0 = 0, y0 = 0, dx = 5, dy = 5, nx = 2, ny = 2|$end',
  ),
  'file_list.in': lines('3|top.asc 5 5 1|bed.xyz 2 1 1 Clay|base.grd 0 1 2'),
  'top.asc': lines('ncols 2|nrows 2|xllcorner -2.5|yllcorner -2.5|cellsize 5|9.25 8|7 8.5'),
  'bed.xyz': lines('0 0 -0.75|5 0 1.125|0 5 1|5 5 2'),
  'base.grd': lines('Base|-5.25 -4.5|-4 -6.75'),
  'well.dat': lines('# Béton|coordinates bore.well|sides 4|radii 0.5 1.25|segment 2 connect|stop'),
  'bore.well': lines('# Béton|-1.25 0 12|0 0 6.5|1.5 0 0'),
  'deck.yaml': lines(
    '# Béton|version: 1|mesh: box.mdf|template: deck.bas|data: { Size: 1.25 }|materials:|  Steel: { on: { x: [-9, 9] } }|conditions:|  - name: Fixed|    on: { z: -2.0 }|    over: surfaces',
  ),
  'deck.bas': lines(
    '*GenData(Step,real) *GenData(Size,real) *npoin *Operation(-1.5*npoin)|*loop materials|*MatProp(K,real)|*end materials|*Set Cond Fixed *nodes|*loop nodes *OnlyInCond|*if(NodesNum<3.5)|*NodesNum *cond(Heat,real)|*endif|*end nodes',
  ),
  'deck.cnd': lines(
    '# Béton|NUMBER: 1 CONDITION: Fixed|CONDTYPE: over surfaces|QUESTION: Heat|VALUE: -2.5|QUESTION: Kind:#CB#(Dead,Live)|VALUE: Dead|END CONDITION',
  ),
  'deck.mat': lines(
    '# Béton|NUMBER: 1 MATERIAL: Steel|QUESTION: K|VALUE: -4.5|QUESTION: C:(T,c)|VALUE: #N# 2 0 45|END MATERIAL',
  ),
  'deck.prb': lines(
    '# Béton|PROBLEM DATA|QUESTION: Step|VALUE: -1.5|QUESTION: Size|VALUE: 1|END PROBLEM DATA',
  ),
};

/** For each command, the files that it is run for. A `+` marks a table. */
const RUNS = {
  'metamesh cube.min': 'cube.min',
  'metamesh shapes.min': '+hill.dat +wedge.otl +bend.pth',
  'metamesh scan.min': '+scan.mmi',
  'utm tet.utm': '+tet.utm',
  'mesh2d flat.min': 'flat.min',
  'mesh2d image.min': '+image.dat +bounds.dat',
  'heatwave heat.win': 'heat.win +steel.cnd',
  'aether wave.ain': 'wave.ain +rise.mod',
  'magwinder coil.cdf': 'coil.cdf',
  'kb2 hit.kin': 'hit.kin +gas.kbt',
  'kbt alloy.kbm': 'alloy.kbm',
  'permag magnet.pin': 'magnet.pin +iron.mat',
  'nelson eddy.nin': 'eddy.nin',
  'analyze look.scr': 'look.scr own.cfg',
  'analyze path.scr': '+path.dat',
  'plot heat.001 --view saved.fpv': 'saved.fpv',
  'plot slice.yaml': 'slice.yaml',
  'plot chart.yaml': '+chart.csv',
  'tabulate dome.yaml': 'dome.yaml',
  'efg lid.yaml': 'lid.yaml',
  'stress pull.yaml': 'pull.yaml',
  'tetrahedralizer points.csv': '+points.csv',
  'tetrahedralizer cube.x3d': 'cube.x3d',
  'blockmesh lug.tg': 'lug.tg',
  'geomesh zones.gin': 'zones.gin',
  'geomesh rock.in': 'rock.in file_list.in +top.asc +bed.xyz +base.grd',
  'geomesh well.dat': 'well.dat +bore.well',
  'convert deck.yaml': 'deck.yaml deck.bas deck.cnd deck.mat deck.prb',
};

export const READERS = Object.entries(RUNS).flatMap(([command, names]) =>
  names
    .split(' ')
    .map((name) => ({ command, file: name.replace('+', ''), isTable: name.startsWith('+') })),
);

/** What makes the meshes and results that a command reads. */
const NEEDS = [
  [/heat|look|slice/, ['metamesh cube.min', 'heatwave heat.win']],
  [/wave\.|path|pull|deck/, ['metamesh box.min']],
  [/path/, ['aether wave.ain']],
  [/magnet|eddy/, ['mesh2d flat.min']],
  [/hit/, ['mesh2d slab.min']],
];

export function argumentsIn(folder, command) {
  const [tool, ...args] = command.split(' ');
  return [tool, args.map((word) => (word.includes('.') ? join(folder, word) : word))];
}

/** Runs a command without starting a process. */
export async function runHere(folder, command, ...flags) {
  const [tool, args] = argumentsIn(folder, command);
  const run = await COMMANDS[tool].load();
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => !!(printed[stream] += text)),
  );
  try {
    const code = await run([...args, '--json', '--quiet', ...flags], new AbortController().signal);
    return { code, stderr: printed.stderr, json: JSON.parse(printed.stdout) };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** A folder with every specimen, and with what `command` needs made from them. */
export async function specimenFolder(command) {
  const folder = project(FILES);
  for (const step of NEEDS.flatMap(([users, steps]) => (users.test(command) ? steps : []))) {
    const { code, stderr } = await runHere(folder, step, '--threads', '1');
    if (code !== 0) throw new Error(stderr);
  }
  return folder;
}

/** What a tool makes of `content`: its metrics, how many warnings it gives, and its message or its tables. */
export async function resultWith(folder, { command, file }, content) {
  const out = join(folder, 'out');
  rmSync(out, { recursive: true, force: true });
  writeFiles(folder, { [file]: content });
  const { code, json } = await runHere(folder, command, '--out-dir', out, '--threads', '1');
  if (code !== 0) return { code, error: json.error };
  const metrics = Object.entries(json.metrics).filter(([name]) => !/second|rate/i.test(name));
  // Comments are left out, as they may quote a formula as it was typed.
  const tables = readdirSync(out)
    .filter((name) => /\.(dat|csv|kbt|wnd|tab)$/i.test(name))
    .map((name) =>
      readFileSync(join(out, name), 'utf8').replace(/^\*.*/gm, '').replace(/\s+/g, ' '),
    );
  const made = JSON.stringify({ metrics, tables }).toLowerCase();
  return { code, warnings: json.warnings.length, made };
}
