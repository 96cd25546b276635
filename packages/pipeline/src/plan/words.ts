// Arguments and paths whose parameters are filled in, but whose folders are not yet known.
import {
  InputError,
  quote,
  spellingIn,
  suggest,
  type Parameters,
  type Token,
} from '@fieldline/script';

/** `needs.STEP` is the folder of one needed step, and `needs` stands for all of them. */
export const PLACEHOLDERS = ['script', 'out', 'threads', 'needs'];

/** Plain text and placeholders, kept apart so that a parameter's value can never become one. */
export type Word = readonly (string | { readonly slot: string })[];

export type Slots = (slot: string) => string;

const PLACEHOLDER = /(?<!\$)\$\{\s*(script|out|threads|needs(?:\.[\w-]+)?)\s*\}/i;

/** `allowed` lists the placeholders that have a meaning where the token stands. */
export function readWord(
  { text, place }: Token,
  parameters: Parameters,
  allowed: readonly string[],
): Word {
  let offset = 0;
  const pieces = text.split(PLACEHOLDER).map((typed, index) => {
    const piece = index % 2 === 0 ? typed : spellingIn([...PLACEHOLDERS, ...allowed], typed);
    offset = text.indexOf(typed, offset);
    const at = { ...place, column: (place.column ?? 1) + offset, length: piece.length };
    offset += piece.length;
    if (index % 2 === 0) return parameters.expand(piece, at);
    if (piece === 'needs' && !/^\$\{\s*needs\s*\}$/i.test(text)) {
      throw new InputError(
        '${needs} is a list, so it must be an argument by itself',
        at,
        'For one folder, write ${needs.STEP}.',
      );
    }
    if (allowed.includes(piece)) return { slot: piece };
    if (!piece.startsWith('needs.')) throw new InputError(`\${${piece}} has no value here`, at);
    const needs = allowed.flatMap((slot) => slot.split('.').slice(1));
    throw new InputError(
      `the step does not need ${quote(piece.slice(6))}.${suggest(piece.slice(6), needs)}`,
      at,
    );
  });
  return pieces.filter((piece) => piece !== '');
}

/** The text of a word that has no placeholder. */
export function plainText(word: Word): string | undefined {
  return word.every((piece) => typeof piece === 'string') ? word.join('') : undefined;
}

export function fillWord(word: Word, slots: Slots): string {
  return word.map((piece) => (typeof piece === 'string' ? piece : slots(piece.slot))).join('');
}

/** Fills in a list of arguments, in which `${needs}` becomes one argument for each folder. */
export function fillWords(
  words: readonly Word[],
  slots: Slots,
  needs: readonly string[],
): string[] {
  return words.flatMap((word) =>
    typeof word[0] === 'object' && word[0].slot === 'needs' ? needs : [fillWord(word, slots)],
  );
}
