// The forms that add, change, move, copy and delete the sections of a geometry script.
import type { Preview, Word } from '../protocol.ts';
import { box, button, choose, element, labelled, numbers, section, type Child } from './dom.ts';
import type { Editor } from './editor.ts';
import {
  moved,
  spanAt,
  swapped,
  valueOf,
  withCopy,
  withEach,
  without,
  withSection,
  withValue,
  type Span,
} from './sections.ts';
import { spell } from './vectors.ts';

const KEYS = {
  part: ['Name', 'Region', 'Type', 'Fab', 'Rotate', 'Shift'],
  region: ['XShift', 'YShift', 'Rotate', 'Size'],
};

/** The sizes of a new part, in units of a tenth of the mesh. The other kinds need a file or more thought. */
const STARTERS: Readonly<Record<string, readonly number[]>> = {
  Box: [2, 2, 2],
  Sphere: [1],
  Cylinder: [1, 2],
  Ellipsoid: [1.5, 1, 0.5],
  Torus: [1.5, 0.5],
  Extrusion: [2],
  Turning: [],
  Point: [],
  Line: [2],
  Circle: [1],
  Disk: [1],
  Plate: [2, 2],
};

/** `starts` are the first lines of all the sections, and `select` is told which come to be chosen. */
export function sectionForm(
  editor: Editor,
  preview: Preview,
  starts: readonly number[],
  indices: readonly number[],
  select: (indices: readonly number[]) => void,
): Child[] {
  const isPart = preview.grid.length === 3;
  const spanOf = (index: number): Span => spanAt(editor.lines, starts[index]);
  const apply = (lines: readonly string[], ...next: number[]): void => {
    editor.replace(lines);
    select(next);
  };
  const add = (lines: readonly string[]): void =>
    apply(withSection(editor.lines, spanOf(starts.length - 1), lines), starts.length);
  const kinds = preview.types
    .filter(({ name }) => name in STARTERS || name.startsWith('Bound'))
    .map(({ name }) => name);
  const adding = isPart
    ? labelled(
        'Add a part',
        choose([['', 'choose its type'], ...kinds], '', (type) => add(newPart(type, preview))),
      )
    : box(
        'row',
        button('Add filled', () => add(newRegion('Region Fill', preview))),
        button('Add open', () => add(newRegion('Region', preview))),
      );
  const all = indices.filter((index) => index < starts.length).sort((a, b) => a - b);
  if (all.length === 0) return [adding];
  const [chosen, isOne] = [all[0], all.length === 1];
  const each = (edit: Parameters<typeof withEach>[2]): string[] =>
    withEach(
      editor.lines,
      all.map((index) => starts[index]),
      edit,
    );
  const span = spanOf(chosen);
  const type: Word | undefined = preview.types.find(
    ({ name }) =>
      name.toLowerCase() === valueOf(editor.lines, span, 'Type').split(' ')[0].toLowerCase(),
  );
  const field = (key: string): Child => {
    const values = new Set(all.map((index) => valueOf(editor.lines, spanOf(index), key)));
    const input = element('input', {
      value: values.size === 1 ? [...values][0] : '',
      placeholder: key === 'Fab' ? (type?.usage ?? '') : '',
    });
    input.title = input.placeholder;
    input.onchange = (): void =>
      editor.replace(each((lines, own) => withValue(lines, own, key, input.value)));
    return labelled(key, input);
  };
  const swap = (first: number, to: number): void =>
    apply(swapped(editor.lines, spanOf(first), spanOf(first + 1)), to);
  const step = numbers(
    undefined,
    isPart ? 'dx dy dz' : 'dx dy',
    [preview.grid.length],
    (by) =>
      by &&
      apply(
        each((lines, own) => moved(lines, own, by)),
        ...all,
      ),
  );
  return [
    adding,
    section(
      isOne ? (isPart ? 'Part' : 'Region') : `${all.length} ${isPart ? 'parts' : 'regions'}`,
      ...KEYS[isPart ? 'part' : 'region'].filter((key) => isOne || key === 'Region').map(field),
      labelled('Move by', step),
      box(
        'row wrap',
        button('Copy', () =>
          apply(each(withCopy), ...all.map((index, before) => index + before + 1)),
        ),
        starts.length > all.length &&
          button('Remove', () => apply(each(without), Math.max(0, chosen - 1))),
        isOne && chosen > 0 && button('Earlier', () => swap(chosen - 1, chosen - 1)),
        isOne && chosen + 1 < starts.length && button('Later', () => swap(chosen, chosen + 1)),
      ),
    ),
  ];
}

/** The middle of the mesh, and a round tenth of its least side. */
function placeIn({ grid }: Preview): { middle: number[]; unit: number } {
  const ends = grid.map((axis) => [axis[0], axis[axis.length - 1]]);
  return {
    middle: ends.map(([low, high]) => (low + high) / 2),
    unit: Number((Math.min(...ends.map(([low, high]) => high - low)) / 10).toPrecision(1)),
  };
}

function newPart(type: string, preview: Preview): string[] {
  const { middle, unit } = placeIn(preview);
  const scaled = (values: readonly number[]): string =>
    values.map((value) => spell(value * unit)).join(' ');
  const sides = [
    [-1, 0, 1, 0],
    [1, 0, 1, 1],
    [1, 1, -1, 1],
    [-1, 1, -1, 0],
  ];
  const outline =
    type === 'Extrusion' || type === 'Turning'
      ? [...sides.map((side) => `    L ${scaled(side)} S`), '  End']
      : [];
  const sizes = STARTERS[type];
  return [
    'Part',
    `  Type ${type}`,
    ...outline,
    `  Region ${Math.max(...preview.items.map(({ region }) => region)) + 1}`,
    ...(sizes?.length ? [`  Fab ${scaled(sizes)}`] : []),
    ...(sizes ? [`  Shift ${middle.map(spell).join(' ')}`] : []),
    'End',
  ];
}

/** A region needs a vector to be a region at all, so it starts with some to change. */
function newRegion(opening: string, preview: Preview): string[] {
  const {
    middle: [x, y],
    unit,
  } = placeIn(preview);
  const corners = [
    [x - unit, y - unit],
    [x + unit, y - unit],
    [x + unit, y + unit],
    [x - unit, y + unit],
  ].map((corner) => corner.map(spell).join(' '));
  const sides = corners.map((corner, at) => `  L ${corner} ${corners[(at + 1) % 4]}`);
  return [opening, ...sides.slice(0, opening === 'Region' ? 1 : 4), 'End'];
}
