// Every parser that we wrote, each with a file that it accepts.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { readDxf } from '../../packages/formats/src/dxf.ts';
import * as geometry from '../../packages/formats/src/geometry.ts';
import * as formats from '../../packages/formats/src/index.ts';
import { readStateTable } from '../../packages/formats/src/kb2.ts';
import { readSeries, SERIES_FORMATS } from '../../packages/formats/src/meshes.ts';
import { dxfCircle, dxfLine, dxfPolygon, dxfText } from '../../packages/formats/test/drawings.ts';
import { bytesOf, volumeFile } from '../../packages/formats/test/files.ts';
import { LINEAR_TYPES, specimen, WRITERS, written } from '../../packages/formats/test/meshes.ts';
import { InputError, readTable } from '../../packages/script/src/index.ts';
import { COMMANDS } from '../../src/commands.ts';
import { readText, ROOT } from './index.ts';
import { argumentsIn, FILES } from './specimens.ts';

const quiet = () => {};
const reading = (name, read) => (bytes) => read(formats.sourceOfBytes(name, bytes), quiet);

/** Reads a mesh or a result of any format. `others` are the files that it may name. */
export function meshParser(name, others = {}) {
  const open = (names, place, use) => {
    const found = names.find((own) => Object.hasOwn(others, own));
    if (!found) throw new InputError('there is no such file', place);
    return use(formats.sourceOfBytes(found, others[found]));
  };
  return reading(name, (file) => readSeries(file, quiet, open).map((load) => load()));
}

/** A tool's --check, with `bytes` for one of the files in its folder. */
export async function checker(folder, command, file) {
  const [name, args] = argumentsIn(folder, command);
  const tool = await COMMANDS[name].load();
  const parse = async (bytes) => {
    writeFileSync(join(folder, file), bytes);
    const { error } = await tool.check(args);
    if (error) throw error;
  };
  return {
    parse,
    phrases: tool.language.words.map(({ usage }) => usage.replace(/[[\]]|\|\S*|\.{3}/g, '')),
  };
}

/** The commands that a page of the manual lists, as lines to work into a script. */
export function phrasesOf(page) {
  const found = readText(ROOT, 'docs', page).matchAll(/^\| `([^`]+)`/gm);
  return Array.from(found, ([, usage]) => usage.replace(/[[\]]|\\\|\S*|\.{3}/g, ''));
}

const PIXELS = Buffer.from(Array.from({ length: 4 * 12 }, (_, at) => (37 * at) % 256));
const VOLUME = volumeFile([3, 2, 2], [1, 1, 1], (at) => at);

function pcx() {
  const header = Buffer.alloc(128);
  header.set([10, 5, 1, 8, 0, 0, 0, 0, 3, 0, 1, 0]);
  header.set([1, 4, 0], 65);
  return Buffer.concat([header, Buffer.from([0xc3, 7, 9, 1, 2, 0xc2, 200])]);
}

const readVolume = (file) =>
  geometry.readVoxels(
    formats.sourceOfBytes('v.img', VOLUME.voxels),
    geometry.readVolumeHeader(file),
  );

const SUMMARY = formats.writeJson({
  formatVersion: 1,
  tool: 'a',
  reads: ['a.win'],
  params: { cell: 1, grade: 'fine' },
  metrics: { nodes: 8 },
});

/** The runner turns a plain error of this parser into the failure of the step. */
function readSummary(file) {
  try {
    return formats.parseSummary(formats.readText(file).lines.join('\n'));
  } catch (error) {
    throw error.constructor === Error ? new InputError(error.message) : error;
  }
}

const DRAWING = dxfText(
  [
    dxfLine('a', 0, 0, 1, 1),
    dxfCircle('a', 0, 0, 2),
    dxfPolygon('b', [0, 0], [1, 0, 0.5], [1, 1]),
    ['ARC', 10, 0, 20, 0, 40, 1, 50, 0, 51, 90],
    ['ELLIPSE', 10, 0, 20, 0, 11, 2, 21, 0, 40, 0.5, 41, 0, 42, 3],
    ['SPLINE', 71, 1, 72, 4, 73, 2, 40, 0, 40, 0, 40, 1, 40, 1, 10, 0, 20, 0, 10, 1, 20, 1],
    ['INSERT', 2, 'part', 10, 1, 20, 1, 41, 2, 70, 2, 71, 2, 44, 1, 45, 1],
  ],
  { part: [[0, 0], dxfLine('0', 0, 0, 1, 0)] },
);

/** What other programs write and ours do not. */
const TYPED_MESHES = {
  'sets.inp':
    '*HEADING|*PART, NAME=P|*NODE, NSET=N|1,0,0,0|2,1,0,0|3,0,1,0|4,0,0,1|*ELEMENT, TYPE=C3D4, ELSET=A|1,1,2,|3,4|*NSET, NSET=G, GENERATE|1,4,1|*ELSET, ELSET=B|A|*SURFACE, NAME=S|A, S1|*END PART',
  'frames.bdf':
    'BEGIN BULK|CORD2C,1,0,0.,0.,0.,0.,0.,1.,+|+,1.,0.,1.|CORD2R,2,1,1.,0.,0.,1.,0.,1.,+|+,2.,0.,1.|GRID,1,1,1.,0.,0.|GRID,2,2,1.,0.,0.|GRID,3,,0.,1.-1,0.|GRID,4,,0.,0.,1.|CTETRA,1,1,1,2,3,4|ENDDATA',
};

function seriesSeeds({ name, extensions, files }) {
  const mesh = specimen(['tetra']);
  const made = files(`run${extensions[0]}`, [() => mesh, () => ({ ...mesh, time: 7 })], quiet);
  const all = Object.fromEntries(Array.from(made, ([own, chunks]) => [own, bytesOf(chunks)]));
  const main = `run${extensions[0]}`;
  return { name, seed: all[main], parse: meshParser(main, all) };
}

/** Those that take bytes and need no folder. */
export function formatParsers() {
  const meshes = WRITERS.filter(([name]) => name !== 'fehm').flatMap(([name, encoding]) =>
    [['tetra', 'triangle'], LINEAR_TYPES].map((types) => ({
      name: `${name}, ${encoding}, ${types.length} kinds of cell`,
      seed: written(specimen(types), name, encoding),
      parse: meshParser(`mesh.${name}`),
    })),
  );
  const others = [
    ['a.dxf', DRAWING, readDxf],
    ['a.png', PNG.sync.write({ width: 4, height: 3, data: PIXELS }), geometry.readPicture],
    ['a.bmp', geometry.writeBmp(4, 3, PIXELS), geometry.readPicture],
    ['a.pcx', pcx(), geometry.readPicture],
    ['a.hdr', VOLUME.header, readVolume],
    ['a.node', '2 3 0 0\n1 0 0 0\n2 1 0 1.5\n', formats.readPoints],
    ['points.csv', 'x;y;z;region\n0;0,5;1;2\n1;"2";3;1\n', formats.readPoints],
    ['steel.cnd', 'T;k\n0;1,5\n"2";3\nEndFile', (file) => readTable(formats.readText(file), 2)],
    [
      'chart.csv',
      FILES['chart.csv'],
      (file) => formats.readCsv(formats.readText(file)).map((one) => one.numbers()),
    ],
    ['hill.dat', FILES['hill.dat'], (file) => geometry.readSamples(file, 2)],
    ['scan.mmi', FILES['scan.mmi'], (file) => geometry.readSamples(file, 3)],
    ['tet.utm', FILES['tet.utm'], geometry.readUtm],
    ['image.dat', FILES['image.dat'], geometry.readDataImage],
    ['bounds.dat', FILES['bounds.dat'], geometry.readIntervalBounds],
    ['a.heatwave.json', SUMMARY, readSummary],
    ['gas.kbt', FILES['gas.kbt'], readStateTable],
  ].map(([name, seed, read]) => ({ name, seed, parse: reading(name, read) }));
  const typed = Object.entries(TYPED_MESHES).map(([name, text]) => ({
    name,
    seed: `${text.replaceAll('|', '\n')}\n`,
    parse: meshParser(name),
  }));
  return [...meshes, ...typed, ...SERIES_FORMATS.map(seriesSeeds), ...others];
}

export function exampleOf(path) {
  return readFileSync(join(ROOT, 'examples', path));
}
