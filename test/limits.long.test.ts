// Each row of docs/limits.md is tried with the real command, whose message must give the row's figure.
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeBmp } from '../packages/formats/src/geometry.ts';
import { dxfLine, dxfText } from '../packages/formats/test/drawings.ts';
import { volumeFile } from '../packages/formats/test/files.ts';
import { CLI, fieldline, project, readText, ROOT, start } from './support/index.ts';
import { BACKGROUND, meshScript, part } from './support/scripts.ts';
import { FILES } from './support/specimens.ts';

const HEAP_MB = 1000;
const PEAK_MB = 1400;
const REPORT_PEAK = `process.on('exit', () => require('node:fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)))`;

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('');
const nest = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
const edit = (file, from, to) => ({ [file]: FILES[file].replace(from, to) });
const cube = (cells, ...parts) => ({
  'a.min': meshScript([`0 1 N ${cells}`], [BACKGROUND, ...parts]),
});
const photo = (bytes) => ({
  ...edit('image.min', /DataFile.*\n.*/, 'ImageFile a.bmp'),
  'a.bmp': bytes,
});
const pipeline = (rest) => ({ 'p.yaml': `version: 1\nsteps: { a: { tool: heatwave } }\n${rest}` });
const patched = (bytes, change) => (change(bytes), bytes);
/** A file of this size, which takes no space after its start. */
const sparse = (head, size) => (path) => (writeFileSync(path, head), truncateSync(path, size));
const PLENTY = { FIELDLINE_MEMORY: '1e9' };
const LITTLE = { FIELDLINE_MEMORY: '500' };

/** The real mesh, with a header that claims 1001 nodes along each axis. */
const hugeMesh = (path) => {
  const head = patched(readFileSync(path), (bytes) =>
    [6, 10, 14].forEach((at) => bytes.writeInt32LE(1000, at)),
  );
  sparse(head, 18 + 32 * 1001 ** 3)(path);
};

const VTU =
  '<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid>';
const packedHeader = Buffer.from(Uint32Array.of(1, 3e9, 0, 0).buffer).toString('base64');

/** For each row, one or more of: the command, its files, its environment, and a command to run first. */
// prettier-ignore
const TRIALS = {
  'Memory of a run': [
    ['metamesh a.min', () => cube(900), LITTLE],
    ['mesh2d flat.min', () => edit('flat.min', / 0\.5/g, ' 1e-4'), LITTLE],
    ['geomesh zones.gin', () => edit('zones.gin', / (2|3 Geo.*)\nEnd/g, ' 50000\nEnd'), LITTLE],
  ],
  'Memory of a solver': [
    ['heatwave heat.win', () => ({ 'cube.mdf': hugeMesh }), PLENTY, 'metamesh cube.min'],
    ['aether wave.ain', () => ({ 'box.mdf': hugeMesh }), PLENTY, 'metamesh box.min'],
  ],
  'Nodes of metamesh': [['metamesh a.min', () => cube(1001), PLENTY]],
  'Nodes of blockmesh': [['blockmesh a.tg', () => ({ 'a.tg': 'block 1 500; 1 500; 1 500; 0 1; 0 1; 0 1;' }), PLENTY]],
  'Points of tetrahedralizer': [['tetrahedralizer cube.x3d', () => edit('cube.x3d', '2,2,2', '300,300,300'), PLENTY]],
  'Nodes of a sheet in efg': ['0.05', '1e-320'].map((spacing) => ['efg lid.yaml', () => edit('lid.yaml', 'spacing: 20', `spacing: ${spacing}`)]),
  'Current elements of magwinder': [['magwinder coil.cdf', () => edit('coil.cdf', '5.5', '1e-6')]],
  'Region number': [['metamesh a.min', () => cube(1, part('Box', 65536, 'Fab 1 1 1'))]],
  'Parts of metamesh': [['metamesh a.min', () => cube(1, BACKGROUND.repeat(10_000))]],
  'Vectors of an outline': [['metamesh shapes.min', () => ({ 'wedge.otl': times(2001, (at) => `L ${at} 0 ${at + 1} 0\n`) })]],
  'Samples of tabulate': [['tabulate dome.yaml', () => edit('dome.yaml', 'cells: 4 }', 'cells: 5000 }\ny: { from: 0, to: 1, cells: 5000 }')]],
  'Data files of heatwave': [['heatwave a.win', () => ({ 'a.win': 'TMax 1\nDTime 1e-5\nCond(1) = 1\nDens(1) = 1\nCp(1) = 1\nEndFile' })]],
  'Dumps of kb2': [['kb2 hit.kin', () => edit('hit.kin', 'EndFile', 'DiagDt 1e-12\nEndFile')]],
  'Probes of kb2': [['kb2 hit.kin', () => edit('hit.kin', 'EndFile', `${'SetProbe 0 0\n'.repeat(100)}EndFile`)]],
  'Space files of aether': [['aether wave.ain', () => edit('wave.ain', 'TMax 2.5e-11', 'TMax 1e-8\nDTime 5e-12'), {}, 'metamesh box.min']],
  'Time steps of aether': [['aether wave.ain', () => edit('wave.ain', /TMax 2.5e-11([^]*)History.*/, 'TMax 1$1'), {}, 'metamesh box.min']],
  'Points of a matrix': [['analyze a.scr', () => ({ 'a.scr': 'Input heat.001\nMatrix m 0 1 200 0 1 200 0 1 200\nEndFile' })]],
  'Size of a script': [
    ['heatwave a.win', () => ({ 'a.win': sparse('Cond', 21e6) })],
  ],
  'Words of a script': [
    ['heatwave a.win', () => ({ 'a.win': 'a b c d\n'.repeat(2e6) })],
    ['geomesh a.dat', () => ({ 'a.dat': 'a b c d\n'.repeat(2e6) })],
    ['tetrahedralizer a.x3d', () => ({ 'a.x3d': 'a b c d\n'.repeat(2e6) })],
    ['blockmesh a.tg', () => ({ 'a.tg': '; ; ; ;\n'.repeat(2e6) })],
    ['run a.bat', () => ({ 'a.bat': 'ECHO b c d\n'.repeat(1.5e6) })],
  ],
  'Line of a script': [
    ['heatwave a.win', () => ({ 'a.win': '1 '.repeat(5001) })],
    ['convert deck.yaml', () => ({ 'deck.bas': `*loop nodes${' '.repeat(1e6)}x` })],
    ['convert deck.yaml', () => edit('deck.mat', 'K', '('.repeat(1e6))],
  ],
  'Nesting of an expression': [['heatwave a.win', () => ({ 'a.win': `Cond(1) = \${${nest(101, '(', 1, ')')}}` })]],
  'Chain of parameters': [['heatwave a.win', () => ({ 'a.win': `${times(60, (at) => `Param p${at} = \${p${at + 1}}\n`)}Cond(1) = \${p0}` })]],
  'Line of a block deck': [['blockmesh a.tg', () => ({ 'a.tg': '1 '.repeat(50_001) })]],
  'Nesting of includes in a block deck': [['blockmesh 0.tg', () => Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`${at}.tg`, `include ${at + 1}.tg`]))]],
  'Nesting of functions in a block deck': [['blockmesh a.tg', () => ({ 'a.tg': `def f0(x) = x\n${times(40, (at) => `def f${at + 1}(x) = f${at}(x)\n`)}para a [f40(1)];` })]],
  'Commands of an X3D deck': [['tetrahedralizer a.x3d', () => ({ 'a.x3d': 'setpts\n'.repeat(100_001) })]],
  'Nesting of a region in an X3D deck': [['tetrahedralizer cube.x3d', () => edit('cube.x3d', 'le cube', nest(60, '( ', 'le cube', ' )'))]],
  'Nesting of loops in a template': [['convert deck.yaml', () => ({ 'deck.bas': nest(101, '*for(i=1;i<2;i=i+1)\n', '', '*end for\n') })]],
  'Expression of a template': [['convert deck.yaml', () => ({ 'deck.bas': `*Operation(${'1+'.repeat(600)}1)` })]],
  'Quantities of a configuration': [['analyze box.mdf --point 0,0,0 --configuration a.cfg', () => ({ 'a.cfg': `VOLUME\n${times(1001, (at) => `q${at} = 1\n`)}` }), {}, 'metamesh box.min']],
  'Size of a YAML file': [['run p.yaml', () => pipeline('# a\n'.repeat(250_000))]],
  'Nesting of YAML': [
    ['run p.yaml', () => pipeline(`title: ${nest(50, '[', 1, ']')}`)],
    ['stress a.yaml', () => ({ 'a.yaml': nest(40_000, '[', 1, ']') })],
    ['efg a.yaml', () => ({ 'a.yaml': `${'- '.repeat(40_000)}1\nb: 1` })],
  ],
  'YAML aliases': [
    ['run p.yaml', () => pipeline(`l0: &l0 x\n${times(12, (at) => `l${at + 1}: &l${at + 1} [${Array(9).fill(`*l${at}`)}]\n`)}`)],
    ['run p.yaml', () => pipeline(`l0: &l0 { a: 1 }\n${times(40, (at) => `l${at + 1}: &l${at + 1} { <<: [*l${at}, *l${at}] }\n`)}`)],
    ['run p.yaml', () => pipeline(`l0: &l0 []\n${times(12, (at) => `l${at + 1}: &l${at + 1} [${Array(9).fill(`*l${at}`)}]\n`)}`)],
    ['plot a.yaml', () => ({ 'a.yaml': times(1001, (at) => `a${at}: [&a${at} 1, *a${at}]\n`) })],
  ],
  'Steps of a pipeline': [['run p.yaml', () => ({ 'p.yaml': `version: 1\nsteps:\n${times(1001, (at) => `  s${at}: { tool: plot }\n`)}` })]],
  'Cases of a sweep': [['run p.yaml', () => pipeline(`sweep:\n${times(5, (at) => `  p${at}: { from: 1, to: 100, step: 1 }\n`)}`)]],
  'Rows of a table': [['heatwave heat.win', () => ({ 'steel.cnd': '1 2\n'.repeat(1e6 + 1) })]],
  'Line of a table': [['heatwave heat.win', () => ({ 'steel.cnd': '1 '.repeat(9e6) })]],
  'Rows of a .KBT table': [['kb2 hit.kin', () => ({ 'gas.kbt': `KBT 1\n${'1 2 3 4\n'.repeat(250_001)}` }), {}, 'mesh2d slab.min']],
  'Cells of a CSV file to plot': [['plot chart.yaml', () => ({ 'chart.csv': `time,heat\n${`1${','.repeat(999)}\n`.repeat(10_001)}` })]],
  'Size of other text': [['metamesh scan.min', () => ({ 'scan.mmi': sparse('1 1 1', 501e6) })]],
  'Lines of other text': [['metamesh scan.min', () => ({ 'scan.mmi': Buffer.alloc(111e6, '\n') })]],
  'Size of a mesh of another program': [['convert a.inp a.vtu', () => ({ 'a.inp': sparse('*NODE\n', 2.1e9) }), PLENTY]],
  'Inline data of a VTU file': [['convert a.vtu a.vtk', () => ({ 'a.vtu': sparse(VTU, 501e6) }), PLENTY]],
  'Compressed data of a VTU file': [['convert a.vtu a.vtk', () => ({ 'a.vtu': `${VTU}<Piece NumberOfPoints="1" NumberOfCells="0"><Points><DataArray type="Float64" format="binary">${packedHeader}</DataArray></Points></Piece></UnstructuredGrid></VTKFile>` })]],
  'Facets of an STL file': [['stl a.stl', () => ({ 'a.stl': sparse(patched(Buffer.alloc(84), (bytes) => bytes.writeUInt32LE(11e6, 80)), 84 + 50 * 11e6) })]],
  'Curves of a DXF drawing': [['dxf a.dxf', () => ({ 'a.dxf': dxfText([['INSERT', 2, 'b', 10, 0, 20, 0, 70, 30_000, 71, 30_000]], { b: [[0, 0], dxfLine('0', 0, 0, 1, 0)] }) })]],
  'Nesting of DXF blocks': [['dxf a.dxf', () => ({ 'a.dxf': dxfText([['INSERT', 2, 'b0', 10, 0, 20, 0]], Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`b${at}`, [[0, 0], ['INSERT', 2, `b${at + 1}`, 10, 0, 20, 0]]]))) })]],
  'Size of a picture': [['mesh2d image.min', () => photo(sparse('BM', 501e6))]],
  'Pixels of a picture': [['mesh2d image.min', () => photo(patched(writeBmp(1, 1, [0, 0, 0, 0]), (bytes) => [18, 22].forEach((at) => bytes.writeInt32LE(10_001, at))))]],
  'Voxels of a volume': [['mmi a.hdr', () => ({ 'a.img': '', 'a.hdr': patched(volumeFile([2, 2, 2], [1, 1, 1], () => 0).header, (bytes) => [42, 44, 46].forEach((at) => bytes.writeInt16LE(500, at))) })]],
};

const FACTORS = { million: 1e6, MB: 1e6, GB: 1e9 };

/** The numbers in a text, however they are written. */
function figuresIn(text) {
  const found = text
    .replace('a million', '1 million')
    .matchAll(/(\d[\d,]*(?:e\+?\d+)?)(?: (million|MB|GB))?/g);
  return Array.from(
    found,
    ([, digits, unit]) => Number(digits.replaceAll(',', '')) * (FACTORS[unit] ?? 1),
  );
}

const ROWS = new Map(
  Array.from(
    readText(ROOT, 'docs', 'limits.md').matchAll(/^\| (\w.*?) +\| (.*?) +\|/gm),
    ([, what, limit]) => [what, limit],
  ).slice(1),
);

test('every row of the table has a trial', () => {
  expect([...ROWS.keys()]).toEqual(Object.keys(TRIALS));
});

test.each(
  Object.entries(TRIALS).flatMap(([what, own]) =>
    own.map(([command, filesOf, env = {}, first = '']) => [what, command, filesOf, env, first]),
  ),
)(
  '%s: %s past the limit is refused in little memory',
  async (what, command, filesOf, env, first) => {
    const folder = project({ ...FILES, 'peak.cjs': REPORT_PEAK });
    if (first) await fieldline(folder, first.split(' '));
    for (const [name, content] of Object.entries(filesOf())) {
      if (typeof content === 'function') content(join(folder, name));
      else writeFileSync(join(folder, name), content);
    }
    const node = [process.execPath, `--max-old-space-size=${HEAP_MB}`, '-r', './peak.cjs'];
    const { code, stderr } = await start(folder, [...node, CLI, ...command.split(' ')], env).ended;
    const [figure = 500e6] = figuresIn(ROWS.get(what));
    const said = stderr.replace(/^ +\d+ \|.*|^\S*?:\d+(:\d+)?:/gm, '');
    expect({ code, said, figures: figuresIn(said) }).toEqual({
      code: 2,
      said,
      figures: expect.arrayContaining([figure]),
    });
    expect(Number(readText(folder, 'peak')) / 1000).toBeLessThan(PEAK_MB);
  },
);
