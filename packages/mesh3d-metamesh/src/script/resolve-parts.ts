import { followedBy, IDENTITY, MAX_REGION } from '@fieldline/mesh';
import { InputError, parseNumber, quote, suggest, type Token, type Warn } from '@fieldline/script';
import type { PartPlan, Settings } from '../model.ts';
import type { Recipe, ShapeSettings } from '../shapes/part-type.ts';
import type { PartDraft } from './part-commands.ts';

type ChosenType = NonNullable<PartDraft['type']>;

/** Checks each part as a whole, and turns the names of regions and parts into numbers. */
export function resolveParts(
  drafts: readonly PartDraft[],
  settings: Settings,
  warn: Warn,
): PartPlan[] {
  const partNames = drafts.map(({ name }) => name?.text ?? '');
  const region = (token: Token): number =>
    numberOf(token, 'region', settings.regionNames, MAX_REGION);
  const neighbour = {
    region,
    part: (token: Token) => numberOf(token, 'part', partNames, drafts.length),
  };
  return drafts.map((draft, index) => {
    const { type, place, stlMethod = settings.stlMethod } = draft;
    if (!type) throw new InputError('this part has no Type', place);
    const { name, ignores = [] } = type.kind;
    if (!draft.region && !ignores.includes('Region'))
      throw new InputError('this part has no Region', place);
    const written = { Surface: draft.surfaces[0]?.of, Coat: draft.coats[0]?.region };
    const [takesSurfaces, takesCoats] = (['Surface', 'Coat'] as const).map((command) => {
      const idle = ignores.includes(command) && written[command];
      if (idle) warn(`${command} has no effect on a part of type ${name}`, idle.place);
      return !idle;
    });
    const surfaces = draft.surfaces.map(({ kind, of, edges, strength }) => {
      return { neighbour: kind, number: neighbour[kind](of), edges, strength, place: of.place };
    });
    const coats = draft.coats.map((coat) => ({
      neighbour: region(coat.neighbour),
      region: region(coat.region),
      place: coat.neighbour.place,
    }));
    const fitted = settings.fitting && draft.fitted;
    return {
      number: index + 1,
      name: draft.name?.text,
      type: name,
      region: draft.region && !ignores.includes('Region') ? region(draft.region) : 0,
      recipe: recipeOf(type, draft, { ...settings, stlMethod }),
      placement: [draft.rotation ?? IDENTITY, draft.shift ?? IDENTITY, draft.block].reduce(
        followedBy,
      ),
      fitted,
      surfaces: fitted && takesSurfaces ? surfaces : [],
      coats: takesCoats ? coats : [],
      place,
    };
  });
}

function recipeOf(type: ChosenType, { fab }: PartDraft, settings: ShapeSettings): Recipe {
  if (fab) return type.make(fab, settings);
  try {
    return type.make([{ text: 'Fab', place: type.place }], settings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`a ${type.kind.name} needs a Fab line`, type.place, error.hint);
  }
}

/** The number that a token gives, directly or as one of `names`. */
function numberOf(token: Token, kind: string, names: readonly string[], highest: number): number {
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
