// A table of points: docs/formats/points.md.
import { MAX_REGION, newMesh, type Mesh } from '@fieldline/mesh';
import {
  counted,
  InputError,
  parseNumber,
  placeIn,
  quote,
  tokenize,
  type Source,
} from '@fieldline/script';
import { readText, type ByteSource } from './bytes.ts';

/** A mesh without cells. A fourth column gives the regions of its nodes. */
export function readPoints(file: ByteSource): Mesh {
  const source = readText(file);
  const isNodeFile = /\.node$/i.test(file.name);
  const points = new Float64Array(3 * source.lines.length);
  const nodeRegion = new Int32Array(source.lines.length);
  let [count, columns] = [0, 0];
  let promised: number | undefined;
  for (let row = 0; row < source.lines.length; row++) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, placeIn(source, row));
    };
    const isPlain = !/[^\d .eE+-]|  |^ | $/.test(source.lines[row]) && source.lines[row] !== '';
    const words = isPlain ? source.lines[row].split(' ') : wordsOf(source, row);
    const values = words.map(isPlain ? plainNumber : (word) => parseNumber(word) ?? NaN);
    if (values.length === 0 || (count === 0 && Number.isNaN(values[0]))) continue;
    const bad = values.findIndex((value) => Number.isNaN(value));
    if (bad >= 0) refuse(`${quote(words[bad])} is not a number`);
    if (isNodeFile && promised === undefined) {
      if (values[1] !== 3) refuse('a .node file starts with its number of points, then 3');
      promised = values[0];
      continue;
    }
    columns ||= values.length;
    if (values.length !== columns)
      refuse(`this row has ${counted(values.length, 'number')}, and the first has ${columns}`);
    const first = isNodeFile ? 1 : 0;
    if (columns < first + 3 || (!isNodeFile && columns > 4))
      refuse(`a point is x, y, z and perhaps a region, not ${counted(columns, 'number')}`);
    const region = isNodeFile ? 0 : (values[3] ?? 0);
    if (!Number.isInteger(region) || region < 0 || region > MAX_REGION)
      refuse(`a region is a whole number from 0 to ${MAX_REGION}, not ${region}`);
    for (let axis = 0; axis < 3; axis++) points[3 * count + axis] = values[first + axis];
    nodeRegion[count++] = region;
  }
  if (count === 0 || count !== (promised ?? count)) {
    const reason = `the file has ${counted(count, 'point')}`;
    throw new InputError(promised ? `${reason}, and its header says ${promised}` : reason, {
      file: file.name,
    });
  }
  const hasRegions = !isNodeFile && columns === 4;
  return newMesh(points.subarray(0, 3 * count), [], {
    nodeRegion: hasRegions ? nodeRegion.subarray(0, count) : undefined,
  });
}

/** Most words of a large file are in the language's own notation. */
function plainNumber(word: string): number {
  const value = Number(word);
  return Number.isFinite(value) ? value : (parseNumber(word) ?? NaN);
}

/** Between semicolons or tabs, a comma can only be a decimal one. */
function wordsOf(source: Source, row: number): string[] {
  const text = source.lines[row].trim();
  if (!/[^\d .eE+-]/.test(text)) return text === '' ? [] : text.split(/ +/);
  if (/^[#*]|^[,;]*$/.test(text)) return [];
  const cells = text.replace(/[\s;,]+$/, '').split(text.includes(';') ? ';' : /\t+/);
  if (cells.length >= 3)
    return cells.map((cell) => cell.replaceAll('"', '').trim().replace(',', '.'));
  if (/,\s*,\s*[^,\s]/.test(text))
    throw new InputError('this row has an empty cell', placeIn(source, row));
  return tokenize(source, row).map((token) => token.text);
}
