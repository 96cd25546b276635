import { concatenated, type Field, type Mesh } from '@fieldline/mesh';
import { InputError, quote, type Warn } from '@fieldline/script';
import { allBytes, asUtf8, type ByteSource } from '../bytes.ts';
import { requireKind } from '../detect.ts';
import { checkedMesh } from '../mesh-checks.ts';
import { meshOfVtkContent, type VtkContent } from './cells.ts';
import { readDataArray, type Storage } from './data-array.ts';
import { isNumberType } from './numbers.ts';
import { childrenNamed, parseXml, type XmlElement } from './xml.ts';

const MAX_XML_BYTES = 5e8;

export function readVtu(file: ByteSource, warn: Warn): Mesh {
  requireKind(file, 'vtu');
  const { root, storage } = openDocument(file);
  const [grid] = childrenNamed(root, 'UnstructuredGrid');
  if (!grid)
    throw new InputError(
      `this VTK file holds ${quote(root.attributes.type ?? '')}, not an UnstructuredGrid`,
      root.place,
    );
  const arraysOf = (parent: XmlElement, name: string, rows?: number): Field[] =>
    (childrenNamed(parent, name)[0]?.children ?? []).flatMap((element) => {
      const { Name = name, type = '', NumberOfComponents = '1' } = element.attributes;
      if (!isNumberType(type) && name.endsWith('Data')) {
        warn(`the array ${quote(Name)} is not numeric, and is left out`, element.place);
        return [];
      }
      const [values, components] = [
        readDataArray(element, storage),
        Number(NumberOfComponents || 1),
      ];
      if (
        Number.isInteger(components) &&
        components > 0 &&
        (rows === undefined || values.length === rows * components)
      ) {
        return [{ name: Name, components, values }];
      }
      throw new InputError(
        `the array ${quote(Name)} has ${values.length} values, and needs ${rows} × ${NumberOfComponents}`,
        element.place,
      );
    });
  const pieces = childrenNamed(grid, 'Piece').map((piece) => readPiece(piece, arraysOf));
  if (pieces.length === 0) throw new InputError('the grid has no Piece', grid.place);
  const content = {
    ...pieces.reduce((whole, piece) => joinPieces(whole, piece, file.name)),
    fieldData: arraysOf(grid, 'FieldData'),
  };
  return checkedMesh(meshOfVtkContent(content, file.name, warn), file.name);
}

/** Appended raw data are not XML, so the text is closed off before them. */
function openDocument(file: ByteSource): { root: XmlElement; storage: Storage } {
  const place = { file: file.name };
  const stored = allBytes(file);
  const bytes = stored.includes('<AppendedData') ? stored : asUtf8(stored);
  const section = bytes.indexOf('<AppendedData');
  const end = section < 0 ? bytes.length : section;
  if (end > MAX_XML_BYTES)
    throw new InputError(
      'the limit for inline data is 500 MB',
      place,
      'Save it with appended data.',
    );
  if (section >= 0 && !bytes.subarray(-200).includes('</VTKFile>'))
    throw new InputError('the file is cut short: it ends before </VTKFile>', place);
  const root = parseXml(
    bytes.toString('utf8', 0, end) + (section < 0 ? '' : '</VTKFile>'),
    file.name,
  );
  const { byte_order, compressor, header_type } = root.attributes;
  if (compressor && compressor !== 'vtkZLibDataCompressor') {
    throw new InputError(
      `${quote(compressor)} cannot be unpacked`,
      root.place,
      'Save it with ZLib compression, or none.',
    );
  }
  const start = bytes.indexOf('_', end) + 1;
  const appended =
    section < 0
      ? undefined
      : { bytes: bytes.subarray(start), isRaw: bytes.subarray(end, start).includes('raw') };
  const headerType = header_type === 'UInt64' ? 'UInt64' : 'UInt32';
  return {
    root,
    storage: {
      isBigEndian: byte_order === 'BigEndian',
      isCompressed: Boolean(compressor),
      headerType,
      unpacked: 0,
      appended,
    },
  };
}

function readPiece(
  piece: XmlElement,
  arraysOf: (parent: XmlElement, name: string, rows?: number) => Field[],
): VtkContent {
  const [nodes, cells] = [
    piece.attributes.NumberOfPoints,
    piece.attributes.NumberOfCells ?? '0',
  ].map(Number);
  const [points] = arraysOf(piece, 'Points', nodes);
  if (points?.components !== 3)
    throw new InputError('this Piece has no points of three coordinates', piece.place);
  const lists = arraysOf(piece, 'Cells');
  const [connectivity, offsets, types] = ['connectivity', 'offsets', 'types'].map((wanted, at) => {
    const values = lists.find(({ name }) => name === wanted)?.values ?? new Int32Array();
    if (values instanceof Int32Array && (at === 0 || values.length === cells)) return values;
    throw new InputError(
      `this Piece has ${cells} cells, and its ${quote(wanted)} do not fit them`,
      piece.place,
    );
  });
  const [pointData, cellData] = [
    arraysOf(piece, 'PointData', nodes),
    arraysOf(piece, 'CellData', cells),
  ];
  return {
    points: Float64Array.from(points.values),
    connectivity,
    offsets,
    types,
    pointData,
    cellData,
    fieldData: [],
  };
}

function joinPieces(first: VtkContent, second: VtkContent, file: string): VtkContent {
  const join = <Values extends Field['values']>(a: Values, b: Values, shift = 0): Values =>
    concatenated([a, b.map((value) => value + shift) as Values]);
  const joinArrays = (a: readonly Field[], b: readonly Field[]): Field[] => {
    if (a.map(({ name }) => name).join() !== b.map(({ name }) => name).join())
      throw new InputError('its pieces have different arrays', { file });
    return a.map((field, at) => ({ ...field, values: join(field.values, b[at].values) }));
  };
  return {
    points: join(first.points, second.points),
    connectivity: join(first.connectivity, second.connectivity, first.points.length / 3),
    offsets: join(first.offsets, second.offsets, first.connectivity.length),
    types: join(new Int32Array(first.types), new Int32Array(second.types)),
    pointData: joinArrays(first.pointData, second.pointData),
    cellData: joinArrays(first.cellData, second.cellData),
    fieldData: [],
  };
}
