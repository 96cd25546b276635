// GiD's results, in the FLAVIA layout and the later one: docs/formats/gid.md.
import { parseNumber, quote, type Warn } from '@fieldline/script';
import { headOf, type ByteSource } from '../bytes.ts';
import type { MeshBuilder } from '../meshes/builder.ts';
import type { Opener, Series } from '../meshes/format.ts';
import { Scanner } from '../meshes/scanner.ts';
import { StepTables, type Holder } from '../meshes/steps.ts';
import { nextWord, readGidMesh, readRows } from './read-mesh.ts';
import { wordsOf } from './shapes.ts';

export const POST_RESULTS = /^\s*GiD Post Results File/i;
export const FLAVIA_RESULTS =
  /^\s*[^\s\d]\S*[ \t]+[0-4][ \t]+\S+(?:[ \t]+\S+)?(?:[ \t]+\d){3}[ \t]*[\r\n]/;

interface Reading {
  readonly scanner: Scanner;
  readonly builder: MeshBuilder;
  readonly tables: StepTables;
  readonly warn: Warn;
}

/** The mesh is in the file of the same name that ends .msh, .dat or .bon. */
export function readGidResults(file: ByteSource, warn: Warn, open: Opener): Series {
  const stem = file.name.replace(/^.*[\\/]|\.[^.\\/]*$/g, '');
  const names = ['.msh', '.dat', '.bon'].map((extension) => stem + extension);
  const { builder, regionNames } = open(names, { file: file.name }, (mesh) =>
    readGidMesh(mesh, warn),
  );
  const scanner = new Scanner(file);
  const tables = new StepTables(builder, scanner);
  (POST_RESULTS.test(headOf(file)) ? readPost : readFlavia)({ scanner, builder, tables, warn });
  return tables.series({ regionNames }, warn);
}

function restOfRow(scanner: Scanner): number[] {
  const values: number[] = [];
  while (!scanner.atLineEnd()) values.push(scanner.number('a value'));
  return values;
}

/** Gives a function that reads one row. The first row fixes the number of components. */
function rowReader(
  { scanner, tables }: Reading,
  name: string,
  holder: Holder,
  step: number,
): () => void {
  let store: ReturnType<StepTables['open']> | undefined;
  let components = 0;
  return () => {
    const [tag, values] = [scanner.integer(`the number of a ${holder}`), restOfRow(scanner)];
    components ||= values.length;
    store ??= tables.open({ step, time: step }, holder, name, components);
    if (values.length !== components)
      throw scanner.error(`expected ${components} values, found ${values.length}`);
    store(tag, values);
  };
}

function warnOfGaussPoints({ scanner, warn }: Reading, name: string, count: number): void {
  warn(
    `${quote(name)} has ${count} Gauss points in each element, and is left out`,
    scanner.place(),
  );
}

function readFlavia(reading: Reading): void {
  const { scanner, builder } = reading;
  const passWhile = (holds: (next: string) => boolean): void => {
    while (!scanner.atEnd() && holds(scanner.peek())) scanner.line('a row');
  };
  const isNumber = (word: string): boolean => parseNumber(word) !== undefined;
  let gaussPoints = 1;
  while (!scanner.atEnd()) {
    const words = scanner.line('a result').split(/\s+/);
    if (words.length !== (words[1] === '4' ? 7 : 6))
      throw scanner.error('expected the heading of a result');
    const [name, step] = [words[0], scanner.numberIn(words[2], 'the value of the step')];
    if (words[1] === '0') {
      gaussPoints = step;
      passWhile(isNumber);
      continue;
    }
    const [place, hasNames] = words
      .slice(-2)
      .map((word) => scanner.integerIn(word, 'a whole number'));
    if (place !== 1 && place !== 2)
      throw scanner.error('a result lies on nodes (1) or Gauss points (2)');
    const isLeftOut = place === 2 && gaussPoints !== 1;
    if (isLeftOut) warnOfGaussPoints(reading, name, gaussPoints);
    if (hasNames) passWhile((next) => !isNumber(next));
    const readRow = rowReader(reading, name, place === 1 ? 'node' : 'element', step);
    const rows = place === 1 ? builder.points.length / 3 : builder.regions.length;
    if (isLeftOut) passWhile(isNumber);
    else for (let row = 0; row < rows; row++) readRow();
  }
  scanner.warnOfOpenEnd(reading.warn);
}

function readPost(reading: Reading): void {
  const { scanner, warn } = reading;
  const linesTo = (end: RegExp): string => {
    const lines: string[] = [];
    do lines.push(scanner.line('the end of a block'));
    while (!end.test(lines[lines.length - 1]));
    return lines.join('\n');
  };
  const gaussPoints = new Map<string, number>();
  scanner.line('the version');
  while (nextWord(scanner) !== '') {
    const [first = '', name = '', , step, , place = '', set = ''] = wordsOf(
      scanner.line('a block'),
    );
    const keyword = first.toLowerCase();
    if (keyword === 'gausspoints') {
      const count = /points\s*:\s*(\d+)/i.exec(linesTo(/^end\s*gausspoints/i))?.[1];
      gaussPoints.set(name, scanner.integerIn(count, 'the number of Gauss points'));
    } else if (keyword === 'resultrangestable') linesTo(/^end\s*resultrangestable/i);
    else if (keyword === 'resultgroup') {
      warn('a ResultGroup is left out', scanner.place());
      linesTo(/^end\s*values/i);
    } else if (keyword === 'result') {
      const holder = place.toLowerCase() === 'onnodes' ? 'node' : 'element';
      const count =
        holder === 'node' ? 1 : (gaussPoints.get(set) ?? Number(/^GP_\w+_(\d+)$/i.exec(set)?.[1]));
      if (Number.isNaN(count))
        throw scanner.error(`the Gauss points ${quote(set)} are not defined above`);
      const readRow = rowReader(
        reading,
        name,
        holder,
        scanner.numberIn(step, 'the value of the step'),
      );
      if (count !== 1) warnOfGaussPoints(reading, name, count);
      linesTo(count === 1 ? /^values$/i : /^end\s*values/i);
      if (count === 1) readRows(scanner, 'values', readRow);
    } else throw scanner.error(`expected Result or GaussPoints, found ${quote(first)}`);
  }
}
