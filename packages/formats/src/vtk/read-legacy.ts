// VTK's legacy file: docs/formats/vtk.md.
import { unescape } from 'node:querystring';
import type { Field, Mesh } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import { headOf, type ByteSource } from '../bytes.ts';
import { Scanner } from '../meshes/scanner.ts';
import { meshOfVtkContent } from './cells.ts';
import { narrowed, type NumberType } from './numbers.ts';

const NUMBER_TYPES = new Map<string, NumberType>(
  Object.entries({
    char: 'Int8',
    signed_char: 'Int8',
    unsigned_char: 'UInt8',
    short: 'Int16',
    unsigned_short: 'UInt16',
    int: 'Int32',
    vtkidtype: 'Int32',
    unsigned_int: 'UInt32',
    long: 'Int64',
    unsigned_long: 'UInt64',
    float: 'Float32',
    double: 'Float64',
  } as const),
);
for (const type of new Set(NUMBER_TYPES.values()))
  NUMBER_TYPES.set(`vtktype${type.toLowerCase()}`, type);

/** The attributes whose keyword fixes their number of components. */
const WIDTHS = new Map(
  Object.entries({
    vectors: 3,
    normals: 3,
    tensors: 9,
    tensors6: 6,
    global_ids: 1,
    pedigree_ids: 1,
  }),
);

interface Input {
  readonly scanner: Scanner;
  readonly isBinary: boolean;
  readonly warn: Warn;
}

export function readLegacyVtk(file: ByteSource, warn: Warn): Mesh {
  const isBinary = /^\s*.*\r*\n.*\r*\n\s*BINARY/i.test(headOf(file));
  const scanner = new Scanner(file, isBinary);
  const input = { scanner, isBinary, warn };
  scanner.line('the version');
  scanner.restOfLine();
  scanner.expect(isBinary ? 'BINARY' : 'ASCII');
  scanner.expect('DATASET');
  const kind = scanner.word('the kind of data set');
  if (kind.toUpperCase() !== 'UNSTRUCTURED_GRID') {
    const hint = 'In ParaView, apply Append Datasets and save the result.';
    throw scanner.error(`this VTK file holds ${quote(kind)}, not an UNSTRUCTURED_GRID`, hint);
  }
  let points = new Float64Array();
  let cells: Cells = { connectivity: new Int32Array(), offsets: new Int32Array() };
  let types: Int32Array = new Int32Array();
  const [pointData, cellData, fieldData]: Field[][] = [[], [], []];
  let [arrays, rows] = [fieldData, 0];
  while (!scanner.atEnd()) {
    const keyword = scanner.word('a keyword').toLowerCase();
    if (keyword === 'points')
      points = new Float64Array(readValues(input, [scanner.count('points', 3), 3], 'the points'));
    else if (keyword === 'cells') {
      cells = readCells(input);
      scanner.expect('CELL_TYPES');
      if (scanner.count('cell types') !== cells.offsets.length)
        throw scanner.error(`CELL_TYPES must count the ${cells.offsets.length} cells`);
      types = readIntegers(input, cells.offsets.length, 'the cell types', 'int');
    } else if (keyword === 'point_data' || keyword === 'cell_data') {
      [arrays, rows] =
        keyword === 'cell_data' ? [cellData, types.length] : [pointData, points.length / 3];
      if (scanner.integer('a count') !== rows) throw scanner.error(`this count should be ${rows}`);
    } else if (keyword === 'field') for (const array of readField(input)) arrays.push(array);
    else arrays.push(...readAttribute(input, keyword, rows));
  }
  scanner.warnOfOpenEnd(warn);
  const content = { points, ...cells, types, pointData, cellData, fieldData };
  for (const { name, components, values } of cellData) {
    if (values.length !== components * types.length)
      throw scanner.error(`${quote(name)} does not have a row for each of ${types.length} cells`);
  }
  return meshOfVtkContent(content, file.name, warn);
}

/** Without `typeName`, the file names the type next. */
function readValues(
  { scanner, isBinary }: Input,
  [rows, components]: readonly [number, number],
  what: string,
  typeName = scanner.word('a number type'),
): Field['values'] {
  const count = rows * components;
  const type = NUMBER_TYPES.get(typeName.toLowerCase());
  if (!type) throw scanner.error(`${quote(typeName)} is not a number type that can be read`);
  if (isBinary) scanner.restOfLine();
  const values = isBinary
    ? scanner.binary(count, type, true, what)
    : narrowed(scanner.numbers(count, what), type);
  if (scanner.peek() === 'metadata') {
    scanner.line('METADATA');
    // A blank line ends it, but one also stands for a component with no name.
    if (scanner.peek() === 'component_names') {
      scanner.line('COMPONENT_NAMES');
      for (let n = 0; n < components && !scanner.isExhausted(); n++) scanner.restOfLine();
    }
    while (scanner.restOfLine().trim() !== '');
  }
  return values;
}

function readIntegers(input: Input, count: number, what: string, typeName?: string): Int32Array {
  const values = readValues(input, [count, 1], what, typeName);
  if (values instanceof Int32Array) return values;
  throw input.scanner.error(`${what} must be whole numbers below 2³¹`);
}

interface Cells {
  readonly connectivity: Int32Array;
  readonly offsets: Int32Array;
}

function readCells(input: Input): Cells {
  const { scanner } = input;
  const [count, size] = [scanner.count('cells'), scanner.count('cell entries', 1)];
  if (scanner.peek() === 'offsets') {
    scanner.expect('OFFSETS');
    const offsets = readIntegers(input, count, 'the offsets');
    if (offsets[0]) throw scanner.error('the offsets must start at 0');
    scanner.expect('CONNECTIVITY');
    return { offsets: offsets.subarray(1), connectivity: readIntegers(input, size, 'the cells') };
  }
  const mark = scanner.mark();
  const list = readIntegers(input, size, 'the cells', 'int');
  const offsets = new Int32Array(count);
  let [at, end, cell] = [0, 0, 0];
  for (; cell < count && list[at] >= 0; cell++) {
    const width = list[at++];
    list.copyWithin(end, at, (at += width));
    offsets[cell] = end += width;
  }
  if (cell === count && at === size) return { offsets, connectivity: list.subarray(0, end) };
  throw scanner.error(`the list does not hold ${count} cells in ${size} numbers`, undefined, mark);
}

function readField(input: Input): Field[] {
  const { scanner } = input;
  scanner.word('the name of the field data');
  return Array.from({ length: scanner.count('arrays') }).flatMap(() => {
    const name = unescape(scanner.word('the name of an array'));
    if (name === 'NULL_ARRAY') return [];
    const components = scanner.count('components', 0);
    const rows = scanner.count('tuples', 1);
    if (components === 0) throw scanner.error(`${quote(name)} has no components`);
    if (!scanner.peek().endsWith('string'))
      return [{ name, components, values: readValues(input, [rows, components], quote(name)) }];
    input.warn(`the array ${quote(name)} is not numeric, and is left out`, scanner.place());
    skipStrings(input, scanner.room(rows * components, 'strings', 1));
    return [];
  });
}

/** In binary, the two top bits of a string's length say how many bytes that length takes. */
function skipStrings({ scanner, isBinary }: Input, count: number): void {
  scanner.restOfLine();
  for (let left = count; left > 0; left--) {
    if (isBinary) {
      const [first] = scanner.take(1, 'a string');
      const rest = scanner.take([7, 3, 1, 0][first >> 6], 'a string');
      scanner.take(
        rest.reduce((size, byte) => 256 * size + byte, first & 63),
        'a string',
      );
    } else scanner.restOfLine();
  }
}

function readAttribute(input: Input, keyword: string, rows: number): Field[] {
  const { scanner, isBinary } = input;
  const others = ['scalars', 'texture_coordinates', 'color_scalars', 'lookup_table'];
  if (!WIDTHS.has(keyword) && !others.includes(keyword))
    throw scanner.error(
      `expected a keyword, found ${quote(keyword)}`,
      'Is a count above too small?',
    );
  const name = unescape(scanner.word('the name of an array'));
  const field = (components: number, typeName?: string): Field => {
    if (components === 0) throw scanner.error(`${quote(name)} has no components`);
    return {
      name,
      components,
      values: readValues(input, [rows, components], quote(name), typeName),
    };
  };
  const colourType = isBinary ? 'unsigned_char' : 'float';
  if (keyword === 'lookup_table') {
    input.warn(`the colour table ${quote(name)} is left out`, scanner.place());
    readValues(input, [scanner.count('colours'), 4], 'the colours', colourType);
    return [];
  }
  if (keyword === 'color_scalars') {
    const colours = field(scanner.count('components', 0), colourType);
    return [
      { ...colours, values: Float64Array.from(colours.values, (v) => (isBinary ? v / 255 : v)) },
    ];
  }
  if (keyword !== 'scalars') return [field(WIDTHS.get(keyword) ?? scanner.count('components', 0))];
  const typeName = scanner.word('a number type');
  const components = scanner.atLineEnd() ? 1 : scanner.count('components', 0);
  scanner.expect('LOOKUP_TABLE');
  scanner.word('the name of a colour table');
  return [field(components, typeName)];
}
