import { MAX_REGION } from '@fieldline/mesh';
import { InputError, parseNumber, quote, suggest, type Token, type Warn } from '@fieldline/script';
import type { Part } from '../model.ts';
import { followedBy, IN_PLACE, placeShape } from '../shapes/placement.ts';
import type { PartDraft } from './part-commands.ts';

/** Makes the shapes, and turns the names of regions and parts into numbers. */
export function resolveParts(
  drafts: readonly PartDraft[],
  regionNames: readonly string[],
  warn: Warn,
): Part[] {
  const partNames = drafts.map(({ name }) => name?.text ?? '');
  const region = (token: Token): number => numberOf(token, 'region', regionNames, MAX_REGION);
  const neighbour = {
    region,
    part: (token: Token) => numberOf(token, 'part', partNames, drafts.length),
  };
  return drafts.map((draft, index) => {
    const { type, place } = draft;
    if (!type) throw new InputError('this part has no Type', place);
    if (!draft.region) throw new InputError('this part has no Region', place);
    const placement = followedBy(draft.rotation ?? IN_PLACE, draft.shift ?? IN_PLACE);
    const shape = placeShape(makeShape(type, draft), placement);
    const [idle] = [
      ...draft.surfaces.map(({ of }) => of),
      ...draft.coats.map((coat) => coat.region),
    ];
    if (shape.kind !== 'solid' && idle) {
      warn(`Surface and Coat have no effect on a ${type.name} part`, idle.place);
    }
    return {
      number: index + 1,
      name: draft.name?.text,
      type: type.name,
      region: region(draft.region),
      shape,
      surfaces: draft.surfaces.map(({ kind, of, edges, strength }) => {
        return { neighbour: kind, number: neighbour[kind](of), edges, strength, place: of.place };
      }),
      coats: draft.coats.map((coat) => ({
        neighbour: region(coat.neighbour),
        region: region(coat.region),
        place: coat.neighbour.place,
      })),
      place,
    };
  });
}

function makeShape(type: NonNullable<PartDraft['type']>, { fab }: PartDraft): Part['shape'] {
  if (fab) return type.make(fab);
  try {
    return type.make([{ text: 'Fab', place: type.place }]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`a ${type.name} needs a Fab line`, type.place, error.hint);
  }
}

/** The number that a token gives, directly or as one of `names`. */
export function numberOf(
  token: Token,
  kind: string,
  names: readonly string[],
  highest: number,
): number {
  const { text, place } = token;
  const number = parseNumber(text);
  if (number !== undefined) {
    if (Number.isInteger(number) && number >= 1 && number <= highest) return number;
    throw new InputError(`a ${kind} number runs from 1 to ${highest}, not ${text}`, place);
  }
  const matches = names.flatMap((name, at) =>
    name.toLowerCase() === text.toLowerCase() ? [at + 1] : [],
  );
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new InputError(`${quote(text)} names ${kind}s ${matches.join(' and ')}`, place);
  }
  const reason = `no ${kind} is named ${quote(text)}.${suggest(text, names.filter(Boolean))}`;
  throw new InputError(reason, place);
}
