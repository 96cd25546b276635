// A deck as a list of words. Lines matter only to comments and to the commands that take plain text.
import {
  InputError,
  placeIn,
  plainMinus,
  requireFewWords,
  type Source,
  type Token,
} from '@fieldline/script';

export interface Word extends Token {
  /** In lower case. */
  readonly key: string;
  /** What goes with the word as it was typed: a condition, a definition, a title, or verbatim lines. */
  readonly rest?: Token;
}

const WORD = /"[^"]*"|[;:=]|[a-z]\w*(?=\s*\()|(?:\[[^\]]*\]?|\$\{[^}]*\}?|[^\s\u200b;:=,])+/gi;
const FILE_NAME = /^\s*(?:"[^"]*"|(?:\$\{[^}]*\}|[^\s;])+)/;
const MAX_LINE_LENGTH = 100_000;

/** How much of the rest of its line each of these words takes. */
const TAKES = new Map<string, (rest: string) => number>([
  ['if', conditionLength],
  ['elseif', conditionLength],
  ['title', (rest) => rest.length],
  ['include', (rest) => FILE_NAME.exec(rest)?.[0].length ?? 0],
  // A "c" after an operator is an argument, and after an operand it starts a comment.
  ['def', (rest) => /;|(?<=[\w).\]])\s+c(?:\s|$)/i.exec(rest)?.index ?? rest.length],
]);

function conditionLength(rest: string): number {
  if (!/^\s*\(/.test(rest)) return 0;
  for (let at = rest.indexOf('('), depth = 0; at < rest.length; at++) {
    depth += Number(rest[at] === '(') - Number(rest[at] === ')');
    if (depth === 0) return at + 1;
  }
  return 0;
}

export function wordsOf(source: Source): Word[] {
  requireFewWords(source);
  const words: Word[] = [];
  for (let row = 0; row < source.lines.length; row++) {
    const line = source.lines[row].replace(/\b(else|end)(\s+)if\b/gi, '$2$1if');
    if (line.length > MAX_LINE_LENGTH)
      throw new InputError(
        `the line is longer than ${MAX_LINE_LENGTH} characters`,
        placeIn(source, row),
      );
    if (/^\s*(\*|---)/.test(line)) continue;
    const pattern = new RegExp(WORD);
    for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
      const [text] = match;
      const word = {
        text,
        key: text.toLowerCase(),
        place: placeIn(source, row, match.index, text.length),
      };
      if (word.key === 'c') break;
      const end = pattern.lastIndex;
      if (word.key === 'verbatim') {
        const last = source.lines.findIndex(
          (other, at) => at > row && /^\s*endverbatim\b/i.test(other),
        );
        if (last < 0) throw new InputError('this verbatim has no endverbatim', word.place);
        if (!/^\s*(c(\s.*)?)?$/i.test(line.slice(end)))
          throw new InputError('the text of verbatim starts on the next line', word.place);
        words.push({
          ...word,
          rest: { text: source.lines.slice(row + 1, last).join('\n'), place: word.place },
        });
        row = last;
        break;
      }
      if (/^[+-]?\d+$/.test(plainMinus(text)) && /^,\d/.test(line.slice(end, end + 2))) {
        const hint = 'Write a decimal point, or put a space after the comma.';
        throw new InputError(
          'this could be one number with a decimal comma, or two numbers',
          word.place,
          hint,
        );
      }
      const length = TAKES.get(word.key)?.(line.slice(end));
      if (length === undefined) words.push(word);
      else {
        const rest = {
          text: source.lines[row].slice(end, end + length),
          place: placeIn(source, row, end, length),
        };
        words.push({ ...word, rest });
        pattern.lastIndex += length;
      }
    }
  }
  return words;
}

/** The part of a token from one offset up to another. */
export function sliceOf({ text, place }: Token, from: number, to = text.length): Token {
  return {
    text: text.slice(from, to),
    place: { ...place, column: (place.column ?? 1) + from, length: to - from },
  };
}
