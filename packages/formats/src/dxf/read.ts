import { mapCurve, turnAbout, type Point2 } from '@fieldline/mesh';
import {
  counted,
  InputError,
  parseNumber,
  placeIn,
  quote,
  type Source,
  type Warn,
} from '@fieldline/script';
import library, { type DxfParser, type IDxf } from 'dxf-parser';
import { readBytes, readText, type ByteSource } from '../bytes.ts';
import { REGION_COMMENT, type Drawing, type Stroke } from './drawing.ts';
import { CURVES_OF, Entity } from './entities.ts';

const MAX_STROKES = 200_000;
const MAX_NESTING = 50;
/** These bound nothing, so nothing is lost by passing over them. */
const ANNOTATIONS =
  /^(TEXT|MTEXT|ATTRIB|ATTDEF|DIMENSION|ARC_DIMENSION|LEADER|MLEADER|MULTILEADER|TOLERANCE|HATCH|VIEWPORT|SEQEND|IMAGE|WIPEOUT|XLINE|RAY|ACAD_TABLE)$/;

type Map2 = (point: Point2) => Point2;

export function readDxf(file: ByteSource, warn: Warn): Drawing {
  if (
    readBytes(file, 0, Math.min(file.size, 18), 'its start')
      .toString('latin1')
      .match(/^(AutoCAD Binary DXF|AC10)/)
  ) {
    throw new InputError(
      'this is a binary DXF or a DWG file',
      { file: file.name },
      'Save it as ASCII DXF.',
    );
  }
  const source = readText(file);
  const { dxf, comments } = parse(source);
  const layers = new Map<string, { name: string; strokes: Stroke[] }>();
  const unread = new Map<string, Entity[]>();
  let work = 0;
  const draw = (
    entities: readonly unknown[] = [],
    map: Map2,
    inherited: string,
    depth: number,
  ): void => {
    for (const entity of withVertices(entities as Entity[])) {
      if (entity.number(67, 0) === 1 || entity.number(60, 0) === 1) continue;
      // What a block has on layer 0 goes to the layer of its insert.
      const own = entity.text(8) ?? '0';
      const name = own === '0' ? inherited : own;
      const curves = Object.hasOwn(CURVES_OF, entity.type)
        ? CURVES_OF[entity.type](entity)
        : undefined;
      if ((work += curves?.length || 1) > MAX_STROKES)
        entity.refuse(`takes the drawing past the limit of ${counted(MAX_STROKES, 'curve')}`);
      if (entity.type === 'INSERT') {
        const block = Object.values(dxf.blocks ?? {}).find(
          (one) => one.name.toLowerCase() === entity.text(2)?.toLowerCase(),
        );
        if (!block)
          entity.refuse(
            `names the block ${quote(entity.text(2) ?? '')}, which the file does not have`,
          );
        if (depth === MAX_NESTING)
          entity.refuse(`is inside itself, or over ${MAX_NESTING} blocks deep`);
        for (const placed of insertions(entity, [
          block?.position?.x ?? 0,
          block?.position?.y ?? 0,
        ])) {
          draw(block?.entities, (point) => map(placed(point)), name, depth + 1);
        }
      } else if (curves) {
        const layer = layers.get(name.toLowerCase()) ?? { name, strokes: [] };
        layers.set(name.toLowerCase(), layer);
        for (const curve of curves)
          layer.strokes.push({ curve: mapCurve(curve, map), place: entity.place });
      } else if (!ANNOTATIONS.test(entity.type) && !unread.get(entity.type)?.push(entity))
        unread.set(entity.type, [entity]);
    }
  };
  draw(dxf.entities, (point) => point, '0', 0);
  for (const [type, entities] of unread)
    warn(
      `${type} cannot be read as a curve; the drawing has ${entities.length}`,
      entities[0].place,
    );
  const shown = Object.values(dxf.tables?.layer?.layers ?? {});
  const isOff = (name: string): boolean =>
    shown.some(
      (one) =>
        one.name?.toLowerCase() === name.toLowerCase() && (one.frozen || one.visible === false),
    );
  const regionOf = (layer: string): { filled: boolean; name: string } | undefined => {
    const opening = `${REGION_COMMENT} ${layer} `;
    const [kind, ...name] =
      comments
        .find((comment) => comment.startsWith(opening))
        ?.slice(opening.length)
        .split(' ') ?? [];
    return kind === undefined ? undefined : { filled: kind === 'filled', name: name.join(' ') };
  };
  for (const { name } of layers.values())
    if (isOff(name))
      warn(`layer ${quote(name)} is turned off, and is left out`, { file: file.name });
  const visible = [...layers.values()].filter(
    ({ name, strokes }) => strokes.length > 0 && !isOff(name),
  );
  return { layers: visible.map((layer) => ({ ...layer, region: regionOf(layer.name) })) };
}

/**
 * The library finds the sections, tables and blocks. Its own entities lose weights, extrusions and
 * line numbers, so each kind gets a handler that keeps every group.
 */
function parse(source: Source): { dxf: IDxf; comments: string[] } {
  const { lines, rows, comments, types } = checkGroups(source);
  // The library's module is the class itself, whatever its declarations say.
  const parser = new (library as unknown as new () => DxfParser)();
  for (const type of types) {
    class Handler {
      readonly ForEntityName = type;
      parseEntity(scanner: { _pointer: number; next(): Entity['groups'][0] }): Entity {
        const entity = new Entity(type, placeIn(source, rows[scanner._pointer / 2 - 1] + 1));
        for (let group = scanner.next(); group.code !== 0; group = scanner.next())
          entity.groups.push(group);
        return entity;
      }
    }
    parser.registerEntityHandler(Handler as never);
  }
  try {
    return { dxf: parser.parseSync(lines.join('\n')) as IDxf, comments };
  } catch (error) {
    throw new InputError(`the drawing is damaged: ${(error as Error).message}`, {
      file: source.file,
    });
  }
}

/** Keeps the groups that carry geometry, with the row of each, and refuses any number that is not one. */
function checkGroups(source: Source): {
  lines: string[];
  rows: number[];
  comments: string[];
  types: Set<string>;
} {
  const found = {
    lines: [] as string[],
    rows: [] as number[],
    comments: [] as string[],
    types: new Set<string>(),
  };
  let isInSection = false;
  for (
    let row = source.lines.findIndex((line) => line.trim() !== '');
    row >= 0 && row + 1 < source.lines.length;
    row += 2
  ) {
    const [text, value] = [source.lines[row].trim(), source.lines[row + 1].trim()];
    if (!/^-?\d{1,4}$/.test(text))
      throw new InputError(`expected a DXF group code, found ${quote(text)}`, placeIn(source, row));
    const code = Number(text);
    const isNumeric = (code >= 10 && code < 100) || (code >= 210 && code < 240);
    const number = isNumeric ? parseNumber(value) : undefined;
    if (isNumeric && number === undefined)
      throw new InputError(`${quote(value)} is not a number`, placeIn(source, row + 1));
    if (code === 999) found.comments.push(value);
    if (code === 0 && value.endsWith('SEC')) isInSection = false;
    if (code === 0 && value === 'SECTION') isInSection = true;
    // The library would print a complaint and go on without the section.
    if (
      code === 0 &&
      value === 'SECTION' &&
      row + 3 < source.lines.length &&
      Number(source.lines[row + 2]) !== 2
    )
      throw new InputError('this SECTION has no name', placeIn(source, row + 1));
    if (code === 0) found.types.add(value.toUpperCase());
    if (!isNumeric && (code < 0 || code > 9)) continue;
    found.lines.push(text, isNumeric ? String(number) : code === 0 ? value.toUpperCase() : value);
    found.rows.push(row);
    if (code === 0 && value.toUpperCase() === 'EOF' && !isInSection) return found;
  }
  throw new InputError('the file is cut short: it ends before ENDSEC and EOF', {
    file: source.file,
    line: source.lines.length,
  });
}

/** Gives each POLYLINE the VERTEX entities that follow it. */
function withVertices(entities: readonly Entity[]): Entity[] {
  const own: Entity[] = [];
  for (const entity of entities) {
    if (entity.type === 'VERTEX') own.at(-1)?.vertices.push(entity);
    else own[own.push(entity) - 1].vertices.length = 0;
  }
  return own;
}

/** From the coordinates of a block to those round its insert: one map for each copy in the array. */
function* insertions(entity: Entity, base: Point2): Generator<Map2> {
  const [[x0, y0], turn, facing] = [
    entity.point(10),
    turnAbout([0, 0], entity.number(50, 0)),
    entity.facing(),
  ];
  const [scaleX, scaleY] = [entity.number(41, 1), entity.number(42, 1)];
  const [columns, rows] = [70, 71].map((code) => Math.max(1, entity.number(code, 1)));
  if (scaleX * scaleY === 0) entity.refuse('has a scale of 0');
  if (columns * rows > MAX_STROKES)
    entity.refuse(`has too many copies: the limit is ${counted(MAX_STROKES, 'curve')}`);
  for (let copy = 0; copy < columns * rows; copy++) {
    const [dx, dy] = [
      (copy % columns) * entity.number(44, 0),
      Math.floor(copy / columns) * entity.number(45, 0),
    ];
    yield ([x, y]) => {
      const [u, v] = turn([scaleX * (x - base[0]) + dx, scaleY * (y - base[1]) + dy]);
      return [facing * (x0 + u), y0 + v];
    };
  }
}
