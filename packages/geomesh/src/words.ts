// The lines of the plain lists that the original programs read.
import {
  InputError,
  parseNumber,
  placeIn,
  quote,
  requireFewWords,
  requireShortLine,
  type Parameters,
  type Source,
  type Token,
} from '@fieldline/script';

/** Those that are not blank. A comment starts with # or !, and a `Param` line declares a parameter. */
export function wordLines(source: Source, parameters: Parameters): Token[][] {
  requireFewWords(source);
  return source.lines.flatMap((line, row) => {
    requireShortLine(source, row);
    const matches = [
      ...line.matchAll(/[#!].*|'[^']*'|"[^"]*"|=|(?:\$\{[^}]*\}|[^\s,=!])+/g),
    ].filter(([text]) => !/^[#!]/.test(text));
    const words = matches.map(({ 0: text, index }) => ({
      text: text.replace(/^(['"])(.*)\1$/, '$2'),
      place: placeIn(source, row, index, text.length),
    }));
    if (words[0]?.text.toLowerCase() !== 'param')
      return words.length > 0
        ? [words.map(({ text, place }) => ({ text: parameters.expand(text, place), place }))]
        : [];
    const [keyword, name, value, extra] = words.filter(({ text }) => text !== '=');
    if (!value || extra)
      throw new InputError('write: Param name = value', (extra ?? keyword).place);
    parameters.declare(name.text, value.text, value.place);
    return [];
  });
}

export function numberIn({ text, place }: Token): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InputError(`expected a number, found ${quote(text)}`, place);
  return value;
}

export function wholeIn(token: Token, least: number, most = 1e6): number {
  const value = numberIn(token);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(
    `expected a whole number from ${least} to ${most}, found ${quote(token.text)}`,
    token.place,
  );
}

export function positiveIn(token: Token): number {
  const value = numberIn(token);
  if (value > 0) return value;
  throw new InputError('this must be greater than zero', token.place);
}
