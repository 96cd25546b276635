// A table of points: docs/formats/points.md.
import { MAX_REGION, newMesh, type Mesh } from '@fieldline/mesh';
import {
  cellsOf,
  commaHint,
  counted,
  InputError,
  parseNumber,
  placeIn,
  quote,
  withDecimalPoints,
  type Source,
} from '@fieldline/script';
import { readText, type ByteSource } from './bytes.ts';

/** Where x, y, z and the region stand in a row; −1 for no region. */
type Layout = readonly number[];

const HEADINGS = [/^x\b/i, /^y\b/i, /^z\b/i, /^(region|material|imt)\b/i];

/** A mesh without cells, and perhaps with regions on its nodes. */
export function readPoints(file: ByteSource): Mesh {
  const source = withDecimalPoints(readText(file));
  const isNodeFile = /\.node$/i.test(file.name);
  const points = new Float64Array(3 * source.lines.length);
  const nodeRegion = new Int32Array(source.lines.length);
  let [count, columns] = [0, 0];
  let layout: Layout | undefined = isNodeFile ? [1, 2, 3, -1] : undefined;
  let promised: number | undefined;
  let headings = 0;
  for (let row = 0; row < source.lines.length; row++) {
    const refuse = (reason: string, hint?: string): never => {
      throw new InputError(reason, placeIn(source, row), hint);
    };
    const text = source.lines[row];
    const isPlain = text !== '' && !/[^\d .eE+-]|  |^ | $/.test(text);
    const words = isPlain ? text.split(' ') : wordsOf(source, row);
    if (words.length === 0) continue;
    if (count === 0 && isHeading(words)) {
      const named = HEADINGS.map((heading) =>
        words.findIndex((word) => heading.test(word.replace('_', ' '))),
      );
      if (!isNodeFile && named.slice(0, 3).every((column) => column >= 0))
        [layout, headings] = [named, words.length];
      continue;
    }
    if (isNodeFile && promised === undefined) {
      promised = parseNumber(words[0]);
      if (words[1] !== '3' || !promised)
        refuse('a .node file starts with its number of points, then 3');
      continue;
    }
    if (
      count === 0 &&
      !isNodeFile &&
      words.length > (headings || 3) &&
      mayHaveDecimalCommas(source, row)
    )
      refuse(
        'a comma in this row could be a decimal comma',
        'Use decimal points, and a heading for each column, as in x,y,z,region.',
      );
    columns ||= words.length;
    if (words.length !== columns)
      refuse(
        `this row has ${counted(words.length, 'number')}, and the first has ${columns}`,
        commaHint(source, row),
      );
    if (layout ? columns <= Math.max(...layout) : columns < 3 || columns > 4) {
      const hint =
        commaHint(source, row) ?? 'A heading that names x, y and z allows other columns.';
      refuse(`a point is x, y, z and perhaps a region, not ${counted(columns, 'number')}`, hint);
    }
    layout ??= [0, 1, 2, columns === 4 ? 3 : -1];
    for (let part = 0; part < 4 && layout[part] >= 0; part++) {
      const word = words[layout[part]];
      const value = isPlain ? plainNumber(word) : (parseNumber(word) ?? NaN);
      if (Number.isNaN(value)) refuse(`${quote(word)} is not a number`);
      if (part < 3) points[3 * count + part] = value;
      else if (Number.isInteger(value) && value >= 0 && value <= MAX_REGION)
        nodeRegion[count] = value;
      else refuse(`a region is a whole number from 0 to ${MAX_REGION}, not ${value}`);
    }
    count++;
  }
  if (!layout || count === 0 || count !== (promised ?? count)) {
    const reason = `the file has ${counted(count, 'point')}`;
    throw new InputError(promised ? `${reason}, and its header says ${promised}` : reason, {
      file: file.name,
    });
  }
  return newMesh(points.subarray(0, 3 * count), [], {
    nodeRegion: layout[3] >= 0 ? nodeRegion.subarray(0, count) : undefined,
  });
}

/** `1,5,2,3` is a point and its region, or three coordinates; a decimal point anywhere settles it. */
function mayHaveDecimalCommas(source: Source, row: number): boolean {
  const hasPoint = (line: string, at: number): boolean => at >= row && /\d\.|\.\d/.test(line);
  return /\d,\d/.test(source.lines[row]) && !source.lines.some(hasPoint);
}

/** A damaged first point must not pass for one. */
function isHeading(words: readonly string[]): boolean {
  const numbers = words.filter((word) => /^[+\u2212.-]*\p{Nd}/u.test(word));
  return numbers.length < 2 && numbers.length < words.length;
}

/** Most words of a large file are in the language's own notation. */
function plainNumber(word: string): number {
  const value = Number(word);
  return Number.isFinite(value) ? value : (parseNumber(word) ?? NaN);
}

/** An empty cell between two others keeps its column. */
function wordsOf(source: Source, row: number): string[] {
  const text = source.lines[row].trim();
  if (!/[^\d .eE+-]/.test(text)) return text === '' ? [] : text.split(/ +/);
  // A spreadsheet's error, such as #REF!, is no comment.
  if (/^#(?![A-Z/0]+[!?]|N\/A)|^\*|^sep=.$|^[\s,;"]*$/.test(text)) return [];
  const cells = text.replace(/(?<![\s;,])[\s;,]+$/, '').split(text.includes(';') ? ';' : /\t+/);
  if (cells.length >= 3) return cells.map((cell) => cell.replaceAll('"', '').trim());
  if (/,\s*,\s*[^,\s]/.test(text))
    throw new InputError('this row has an empty cell', placeIn(source, row));
  // A heading such as "x (mm)" is one cell.
  if (/^\W*[a-z]\D*$/i.test(text) && text.includes(','))
    return text.split(',').map((cell) => cell.replaceAll('"', '').trim());
  return cellsOf(source, row).map((token) => token.text);
}
