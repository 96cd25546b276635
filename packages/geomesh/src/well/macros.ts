// The macro file of a well, and its path.
import { readText } from '@fieldline/formats';
import { distance, type Vector3 } from '@fieldline/mesh';
import {
  asPlainRows,
  commaHint,
  decimalCommaError,
  InputError,
  quote,
  readsAsDecimalComma,
  refuseDecimalComma,
  suggest,
  type Place,
  type Source,
  type Token,
} from '@fieldline/script';
import { MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import { numberIn, positiveIn, wholeIn, wordLines } from '../words.ts';

export interface Station {
  readonly point: Vector3;
  /** Of the segment that starts here. */
  readonly material?: number;
  readonly place: Place;
}

export interface Well {
  path: readonly Station[];
  radii: readonly number[];
  sides: number;
  divisions: number;
  /** What the length of a division is rounded to, or 0. */
  length: number;
  isConnected: boolean;
  isWelded: boolean;
  isByStation: boolean;
  materials: readonly number[];
  readonly names: Map<number, string>;
}

/** Each is its name, its usage and its meaning. */
export const MACROS = [
  ['coordinates', 'FILE', 'The path: x, y and z on each line. Default: the project with `.well`.'],
  ['coordinates', 'x y z depth', 'A vertical well, down from this point.'],
  [
    'radius',
    'length [rings]',
    'The distance to the corners, in up to 50 equal rings. Default: 1, and one ring.',
  ],
  ['radii', 'r1 r2 ...', 'The outer radius of each ring, in place of `radius`.'],
  ['sides', 'n', 'The corners round the well. Default: 6.'],
  [
    'segment',
    '[divisions] [length] [[no] connect]',
    'A whole number divides each segment, and one with a decimal point is the length to divide it into. `connect` joins the segments.',
  ],
  [
    'materials',
    'id ...',
    'The regions of the rings from the inside; the last serves the rest. Default: 1. When embedded, 0 keeps the rock.',
  ],
  ['name', 'id NAME', 'Names a region. Default: `well` and its number.'],
  [
    'type',
    'coord|strat',
    'With `strat`, a fourth number on each line of the path is the region of the segment that starts there.',
  ],
  [
    'element',
    '[hex] [[no] weld]',
    'With `no weld`, the core is hexahedra whose inner nodes coincide, which no solver should be given. `tet` gets a warning.',
  ],
  ['project', 'NAME', "Default: the macro file's name."],
  ['output', '...', 'Not used; `--to` chooses the format.'],
  ['stop', '', 'Ends the file.'],
] as const;

const MOST_RINGS = 50;

export function readWell(job: Job, source: Source): Well {
  const well: Well = {
    path: [],
    radii: [1],
    sides: 6,
    divisions: 1,
    length: 0,
    isConnected: false,
    isWelded: true,
    isByStation: false,
    materials: [1],
    names: new Map(),
  };
  const names = [...new Set(MACROS.map(([name]) => name))];
  let [project, file]: (Token | undefined)[] = [];
  for (const [{ text, place }, ...args] of wordLines(source, job.parameters).map((line) =>
    line.filter((word) => word.text !== '='),
  )) {
    const macro = names.find((name) => text.length >= 3 && name.startsWith(text.toLowerCase()));
    if (macro === 'stop') break;
    if (!macro)
      throw new InputError(
        `${quote(text)} is no macro of a well.${suggest(text, names)}`,
        place,
        'A zoned grid is a .gin file, and layers start with $input1.',
      );
    refuseDecimalComma(args);
    if (
      /^(?:radi|segment)/.test(macro) &&
      args[1] &&
      readsAsDecimalComma(args[0], args[1]) &&
      !/^\d/.test(args[2]?.text ?? '')
    )
      throw decimalCommaError(args[0], args[1]);
    const takes = (...counts: number[]): void => {
      if (counts.includes(args.length)) return;
      const usages = MACROS.filter(([name]) => name === macro).map(
        ([, usage]) => `${macro} ${usage}`,
      );
      throw new InputError(`write: ${usages.join(', or ')}`, place);
    };
    const upTo = (most: number): number[] => Array.from({ length: most }, (_, at) => at + 1);
    switch (macro) {
      case 'coordinates': {
        takes(1, 4);
        file = args.length === 1 ? args[0] : undefined;
        const [x, y, z] = file ? [] : args.map(numberIn);
        well.path = file
          ? []
          : [z, z - positiveIn(args[3])].map((level) => ({ point: [x, y, level], place }));
        break;
      }
      case 'radius': {
        takes(1, 2);
        const rings = args[1] ? wholeIn(args[1], 1, MOST_RINGS) : 1;
        well.radii = upTo(rings).map((ring) => (positiveIn(args[0]) * ring) / rings);
        break;
      }
      case 'radii':
        takes(...upTo(MOST_RINGS));
        well.radii = args.map(positiveIn);
        if (well.radii.some((radius, at, all) => radius <= all[at - 1]))
          throw new InputError('the radii must rise', place);
        break;
      case 'sides':
        takes(1);
        well.sides = wholeIn(args[0], 3, 360);
        break;
      case 'materials':
        takes(...upTo(MOST_RINGS));
        well.materials = args.map((arg) => wholeIn(arg, 0));
        break;
      case 'name':
        takes(2);
        well.names.set(wholeIn(args[0], 1), args[1].text);
        break;
      case 'project':
        takes(1);
        [project] = args;
        break;
      case 'output':
        break;
      default:
        applyWords(job, well, macro, args);
    }
  }
  const named = file ?? {
    text: `${project?.text ?? job.prefix}.well`,
    place: project?.place ?? { file: source.file },
  };
  if (well.path.length === 0) well.path = readPath(job, named, well.isByStation);
  else if (well.isByStation)
    throw new InputError('type strat needs a file of coordinates', well.path[0].place);
  if (well.materials.length > well.radii.length)
    job.warn('there are more materials than rings', { file: source.file });
  return well;
}

/** The macros whose words come in any order. */
function applyWords({ warn }: Job, well: Well, macro: string, args: readonly Token[]): void {
  args.forEach((arg, at) => {
    const word = arg.text.toLowerCase();
    const isOn = !/^not?$/i.test(args[at - 1]?.text ?? '');
    const key = `${macro} ${word}`;
    if (/^not?$/.test(word) || /^element (?:hex|5|24)$/.test(key)) return;
    if (key === 'segment connect') well.isConnected = isOn;
    else if (key === 'element weld') well.isWelded = isOn;
    else if (key === 'element tet')
      void (isOn && warn('the well keeps its hexahedra; tetrahedralizer splits them', arg.place));
    else if (/^type (?:coord|strat)$/.test(key)) well.isByStation = word === 'strat';
    else if (macro !== 'segment')
      throw new InputError(`${macro} does not take ${quote(arg.text)}`, arg.place);
    else if (/^\d+$/.test(word)) well.divisions = wholeIn(arg, 1);
    else well.length = numberIn(arg) === 0 ? 0 : positiveIn(arg);
  });
}

function readPath(job: Job, { text, place }: Token, hasMaterials: boolean): Station[] {
  const source = job.read(job.find('path', [text], place), (file) =>
    asPlainRows(readText(file, MAX_SCRIPT_BYTES)),
  );
  const path = wordLines(source, job.parameters).map((words): Station => {
    if (words.length !== 3 + Number(hasMaterials))
      throw new InputError(
        hasMaterials
          ? 'a line has x, y, z and a material'
          : 'a line has x, y and z; a material needs "type strat"',
        words[0].place,
        commaHint(source),
      );
    return {
      point: words.slice(0, 3).map(numberIn) as Vector3,
      material: words[3] && wholeIn(words[3], 0),
      place: words[0].place,
    };
  });
  if (path.length < 2)
    throw new InputError('a path has at least two points', { file: source.file });
  const twice = path.find(({ point }, at) => at > 0 && distance(point, path[at - 1].point) === 0);
  if (twice) throw new InputError('this point is the same as the one before', twice.place);
  return path;
}
