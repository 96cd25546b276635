// The lines of an X3D deck as statements of tokens.
import {
  placeIn,
  requireFewWords,
  requireShortLine,
  type Line,
  type Source,
  type Token,
} from '@fieldline/script';

/** A quoted name, a bracket, a delimiter, or a word in which `${...}` may hold anything. */
const PIECE = /"[^"]*"|[(),/=;&]|(?:\$\{[^}]*\}?|[^\s(),/=;&\u200b])+/g;

/** Nothing between two delimiters is an empty token, which stands for a default. */
export function statementsOf(source: Source): Line[] {
  requireFewWords(source);
  const statements: Line[] = [];
  let open: Token[] = [];
  const close = (): void => {
    while (open.at(-1)?.text === '') open.pop();
    if (open.length > 0) statements.push(open);
    open = [];
  };
  let isAfterDelimiter = false;
  source.lines.forEach((text, row) => {
    if (/^[\s\u200b]*([*#]|$)/.test(text)) return;
    requireShortLine(source, row);
    for (const { 0: piece, index } of text.matchAll(PIECE)) {
      const place = placeIn(source, row, index, piece.length);
      if (piece === '&') continue;
      const isDelimiter = /^[,/=]$/.test(piece);
      if (piece === ';') close();
      else if (!isDelimiter) open.push({ text: piece.replace(/^"(.*)"$/, '$1'), place });
      else if (isAfterDelimiter && open.length > 0) open.push({ text: '', place });
      isAfterDelimiter = isDelimiter;
    }
    if (!/&\s*$/.test(text) && !isInProfile(open)) close();
  });
  close();
  return statements;
}

/** The pairs of a tabular surface follow on lines of their own, up to the word `end`. */
function isInProfile(tokens: readonly Token[]): boolean {
  const [first, kind, last] = [tokens[0], tokens[3], tokens.at(-1)].map((token) =>
    token?.text.toLowerCase(),
  );
  return first === 'surface' && kind === 'tabular' && last !== 'end';
}
