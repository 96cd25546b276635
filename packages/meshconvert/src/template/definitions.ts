// The .cnd, .mat and .prb files, which declare the fields of conditions, materials and problem data.
import {
  InputError,
  placeIn,
  quote,
  requireShortLine,
  suggest,
  type Place,
  type Source,
} from '@fieldline/script';
import type { Entry } from '@fieldline/fem/vocabulary';

export interface Field {
  readonly name: string;
  /** A list is a table, row after row. */
  readonly value: string | readonly string[];
  readonly choices?: readonly string[];
  readonly columns?: number;
  readonly isAxes?: boolean;
}

export interface Definition {
  /** `problem` or `interval` in a .prb file. */
  readonly name: string;
  readonly fields: Field[];
  /** Of the geometry that a condition lies on. */
  dimension?: number;
  canRepeat?: boolean;
}

export const GEOMETRIES = ['points', 'lines', 'surfaces', 'volumes'];
export const GLOBAL_AXES = '-GLOBAL-';

export function isSame(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function readDefinitions(source: Source): Definition[] {
  const found: Definition[] = [];
  let open: Definition | undefined;
  let question: string | undefined;
  let place: Place = { file: source.file };
  const fail = (reason: string): never => {
    throw new InputError(reason, place);
  };
  for (const [row, raw] of source.lines.entries()) {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) continue;
    place = placeIn(source, row, raw.indexOf(line), line.length);
    const [, key = '', rest = ''] = /^(\w+)\s*:?\s*(.*)$/.exec(line) ?? [];
    const word = key.toUpperCase();
    if (word !== 'VALUE') requireShortLine(source, row);
    if ((question !== undefined) !== (word === 'VALUE'))
      fail('each QUESTION is followed by one VALUE');
    if (!open) {
      const [, own, part] =
        /^(?:(?:NUMBER\s*:\s*\d+\s+)?(?:CONDITION|MATERIAL)\s*:\s*(\S+)|(PROBLEM|INTERVAL)\s+DATA)$/i.exec(
          line,
        ) ?? fail('expected CONDITION:, MATERIAL:, PROBLEM DATA or INTERVAL DATA');
      const name = own ?? part.toLowerCase();
      if (found.some((other) => isSame(other.name, name))) fail(`${quote(name)} is defined twice`);
      found.push((open = { name, fields: [] }));
    } else if (word === 'END') open = undefined;
    else if (word === 'QUESTION') question = rest;
    else if (word === 'VALUE') {
      open.fields.push(fieldOf(question ?? '', rest, place));
      question = undefined;
    } else if (word === 'CONDTYPE') {
      open.dimension = GEOMETRIES.indexOf(rest.toLowerCase().replace(/^over\s+/, ''));
      if (open.dimension < 0) fail(`CONDTYPE is over ${GEOMETRIES.join(', ')}`);
    } else if (word === 'CANREPEAT') open.canRepeat = isSame(rest, 'yes');
    else if (word !== 'CONDMESHTYPE' && word !== 'HELP')
      fail(`${quote(key || line)} is not a key of this file`);
  }
  return open ? fail(`${quote(open.name)} has no END`) : found;
}

function fieldOf(question: string, text: string, place: Place): Field {
  const [, name = question, kind = '', list] =
    /^(.*?):?(#CB#|#LA#)?(?:\((.*)\))?$/i.exec(question) ?? [];
  const options = list?.split(',').map((option) => option.trim());
  const [mark, count, ...values] = text.split(/\s+/);
  if (!isSame(mark, '#N#')) {
    const traits = isSame(kind, '#CB#') ? { choices: options } : { isAxes: kind !== '' };
    return checked({ name, value: text, ...traits }, place);
  }
  if (Number(count) !== values.length)
    throw new InputError(
      `the table has ${values.length} values, and says ${quote(count ?? '')}`,
      place,
    );
  return checked({ name, value: values, columns: options?.length ?? 1 }, place);
}

function checked(field: Field, place: Place): Field {
  const { name, value, choices, columns } = field;
  const fail = (reason: string): never => {
    throw new InputError(`${quote(name)} ${reason}`, place);
  };
  if ([value].flat().some((text) => /\p{Cc}/u.test(text.replaceAll('\t', ''))))
    fail('must be one line of text');
  if ((typeof value === 'string') !== (columns === undefined))
    fail(columns ? 'is a table' : 'is one value');
  if (columns && value.length % columns !== 0) fail(`has ${columns} values to a row`);
  if (!choices) return field;
  return {
    ...field,
    value:
      choices.find((own) => isSame(own, String(value))) ?? fail(`is one of ${choices.join(', ')}`),
  };
}

/** The declared fields with the user's values in them; or, if none are declared, the user's own in their order. */
export function filledIn(
  declared: readonly Field[] | undefined,
  given: Entry | undefined,
): Field[] {
  const fields = [...(declared ?? [])];
  const textOf = (own: unknown): string => String(typeof own === 'boolean' ? Number(own) : own);
  for (const name of given?.keys() ?? []) {
    const { value: raw, place } = (given as Entry).get(name);
    const value = Array.isArray(raw) ? raw.flat().map(textOf) : textOf(raw);
    const at = declared ? fields.findIndex((own) => isSame(own.name, name)) : fields.length;
    if (at < 0)
      throw new InputError(
        `there is no field ${quote(name)}.${suggest(
          name,
          fields.map((own) => own.name),
        )}`,
        place,
      );
    fields[at] = checked(
      { ...(fields[at] ?? { name, columns: Array.isArray(raw) ? 1 : undefined }), value },
      place,
    );
  }
  return fields;
}

/** By its number, its name, or a start of its name that no other has. */
export function findField(
  fields: readonly Field[],
  key: string | number,
  owner: string,
  place: Place,
): Field {
  const names = fields.map(({ name }) => name);
  const starts = (own: string): Field[] =>
    fields.filter(({ name }) => isSame(name.slice(0, own.length), own));
  const fits =
    typeof key === 'number'
      ? fields.slice(key - 1, key)
      : [fields.find(({ name }) => isSame(name, key)) ?? starts(key)].flat();
  if (fits.length === 1) return fits[0];
  const reason = fits.length > 1 ? 'more than one field that starts with' : 'no field';
  throw new InputError(
    `${owner} has ${reason} ${quote(String(key))}`,
    place,
    `Its fields: ${names.join(', ') || 'none'}.`,
  );
}
