import { InputError, quote, type Place } from './diagnostics.ts';
import { parseNumber, plainMinus } from './numbers.ts';
import { placeIn, requireShortLine, type Source } from './source.ts';

export interface Token {
  readonly text: string;
  readonly place: Place;
}

/** The tokens of one line; never empty. */
export type Line = readonly Token[];

/** A quoted name; `>` and the formula after it; or a run of non-delimiters, in which `${...}` may hold anything and a drive may have its colon. */
const TOKEN = /"[^"]*"|>.*|(?:[a-zA-Z]:(?=\\))?(?:\$\{[^}]*\}?|[^\s,:=()>\u200b])+/g;

/** The tokens of a zero-based row; none if it is blank or a comment. */
export function tokenize(source: Source, row: number): Token[] {
  const text = source.lines[row];
  if (/^[\s\u200b]*(\*|---|$)/.test(text)) return [];
  requireShortLine(source, row);
  const tokens = [...text.matchAll(TOKEN)].map((match) => ({
    text: match[0],
    place: placeIn(source, row, match.index, match[0].length),
  }));
  refuseDecimalComma(tokens);
  return tokens.map(({ text: word, place }) => ({
    text: word.replace(/^"(.*)"$/, '$1'),
    place,
  }));
}

/** Whether a token is `>` and the rest of its line. */
export function isFormula(token: Token | undefined): boolean {
  return token?.text.startsWith('>') ?? false;
}

/** Whether a lone comma, and nothing else, stands between two tokens of a line. */
export function joinedByComma(left: Token, right: Token): boolean {
  const end = (left.place.column ?? 1) + (left.place.length ?? 0);
  return right.place.column === end + 1 && left.place.text?.[end - 1] === ',';
}

/** Whether two tokens would be one number to a writer of decimal commas. */
export function readsAsDecimalComma(left: Token, right: Token): boolean {
  return (
    joinedByComma(left, right) &&
    /^[+-]?\d+$/.test(plainMinus(left.text)) &&
    /^\d+([ed][+-]?\d+)?$/i.test(plainMinus(right.text))
  );
}

export function decimalCommaError(left: Token, right: Token): InputError {
  const spelling = `${left.text},${right.text}`;
  return new InputError(
    `${quote(spelling)} could be one number with a decimal comma, or two numbers`,
    { ...left.place, length: spelling.length },
    `Write ${left.text}.${right.text} for one number, or "${left.text}, ${right.text}" for two.`,
  );
}

/** `1,2,3` is a list. In `1,5 2` the other number is set off differently, so the comma is in doubt. */
export function refuseDecimalComma(tokens: readonly Token[]): void {
  const numbers = tokens.filter(
    ({ text }) => text.includes('${') || parseNumber(text) !== undefined,
  );
  if (numbers.length < 3) return;
  // The two indices of Jx(3,1) = 5 have their own brackets.
  const hasIndices = /^\s*[a-z]+\s*\(\s*\d+,\d+\s*\)\s*=?[^,]*$/i.test(tokens[0].place.text ?? '');
  for (let i = hasIndices ? 2 : 1; i < numbers.length; i++) {
    const inList =
      (i > 1 && joinedByComma(numbers[i - 2], numbers[i - 1])) ||
      (i + 1 < numbers.length && joinedByComma(numbers[i], numbers[i + 1]));
    if (!inList && readsAsDecimalComma(numbers[i - 1], numbers[i])) {
      throw decimalCommaError(numbers[i - 1], numbers[i]);
    }
  }
}
