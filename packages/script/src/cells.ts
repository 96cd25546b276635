// The cells of a table, as typed by hand or saved by a spreadsheet: docs/formats/table.md.
import { InputError, quote } from './diagnostics.ts';
import { parseNumber, plainMinus } from './numbers.ts';
import { placeIn, requireShortLine, type Source } from './source.ts';
import type { Token } from './tokens.ts';

/** A row of a grid may hold thousands of numbers. */
const MAX_ROW_LENGTH = 1_000_000;
const CELL = /"[^"]*"|[^\s,;:=()"\u200b]+/g;
/** As `CELL`, but cells with only a comma between them stay one word. */
const WORD = /"[^"]*"|[^\s,;:=()"\u200b]+(?:,[^\s,;:=()"\u200b]+)*/g;
const NO_CELLS = /^[\s\u200b"]*(?:[*]|#(?![A-Z/0]+[!?]|N\/A)|---|===|sep=.\s*$|$)/;
const END = /^[\s"]*end(?:file\b|[\s",;]*$)/i;
const WITH_DECIMAL_COMMA = /^[+-]?\d+,\d+(?:[ed][+-]?\d+)?$/i;
const THOUSAND_OR_DECIMAL = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+)$/;
const GROUPED_BY_SPACE = /(?<![\d.,])[1-9]\d{0,2}[\u00a0\u202f'’]\d{3}(?!\d)/;
const COMMA_HINT =
  'A comma between digits could be a decimal comma or part two numbers. Use decimal points, or semicolons between the columns.';

/** The cells of a zero-based row that are not empty; none in a comment. */
export function cellsOf(source: Source, row: number): Token[] {
  return NO_CELLS.test(source.lines[row]) ? [] : tokensOf(source, row, CELL);
}

function tokensOf(source: Source, row: number, pattern: RegExp): Token[] {
  requireShortLine(source, row, MAX_ROW_LENGTH);
  const tokens: Token[] = [];
  for (const { 0: word, index } of source.lines[row].matchAll(pattern)) {
    const text = word.startsWith('"') ? word.slice(1, -1).trim() : word;
    if (text !== '') tokens.push({ text, place: placeIn(source, row, index, word.length) });
  }
  return tokens;
}

/** Whether a row is a title or headings. A first row with a slip in it, such as `O 10`, is not. */
export function isHeading(cells: readonly Token[]): boolean {
  const words = cells.filter(
    ({ text }) => !/^[+-]?[\d.]*\d|^[OoIl][\d.]*$|^#|\$\{/.test(plainMinus(text)),
  );
  return words.length > 0 && (parseNumber(cells[0].text) === undefined || words.length > 1);
}

/** What to add to a message that a row has too many or too few numbers, if commas may be why. */
export function commaHint({ lines, typed = lines }: Source, row?: number): string | undefined {
  const rows = row === undefined ? typed : [typed[row] ?? ''];
  return rows.some((text) => /\d,\d/.test(text) && !text.includes(';')) ? COMMA_HINT : undefined;
}

/**
 * The table with a point for each decimal comma, so that every comma left parts two cells. A comma
 * is decimal inside quotes, or where something else parts the cells of its row.
 */
export function withDecimalPoints(source: Source): Source {
  const decimals: Token[] = [];
  const alone: number[] = [];
  const ending = source.lines.findIndex((text) => END.test(text));
  const end = ending < 0 ? source.lines.length : ending;
  let lines: string[] | undefined;
  let isBare = false;
  for (let row = 0; row < end; row++) {
    const text = source.lines[row];
    if (text.includes('(')) refuseBracketed(source, row);
    if (text.includes(';')) refuseSpacedThousands(source, row);
    // Most rows of a large file have no comma, or nothing but commas between their cells.
    if (!text.includes(',') || /^[^\s;",]+,[^\s;",]+,[^\s;"]*$/.test(text) || NO_CELLS.test(text))
      continue;
    const words = tokensOf(source, row, WORD);
    const isData = isMostlyNumbers(words);
    const hasQuotedList = /",|,"/.test(text) && !text.includes(';');
    const isList = words.length === 1 && !text.includes(';');
    const found: Token[] = [];
    for (const word of words) {
      const isQuoted = text[(word.place.column ?? 1) - 1] === '"';
      const spelling = plainMinus(word.text);
      if (isData && GROUPED.test(spelling) && (isQuoted || !(isList || hasQuotedList)))
        throw thousandsError(word);
      if (!WITH_DECIMAL_COMMA.test(spelling) || (hasQuotedList && !isQuoted)) continue;
      if (isList && !isQuoted) alone.push(row);
      else found.push(word);
      isBare ||= isData && !isList && !isQuoted;
    }
    if (found.length === 0) continue;
    lines ??= [...source.lines];
    lines[row] = withPoints(text, found);
    // One that could be a thousand and one that could not are all that the check below needs.
    if (isData) for (const word of found) if (isNews(decimals, word)) decimals.push(word);
  }
  // A row such as `1,5` is one number where other rows show that bare commas are decimal.
  if (isBare && lines) for (const row of alone) lines[row] = lines[row].replace(/(?<=\d),/, '.');
  if (decimals.length > 0) refuseDoubtfulCommas(decimals, firstWithPoint(source, end));
  return lines ? { ...source, lines, typed: source.typed ?? source.lines } : source;
}

function withPoints(text: string, numbers: readonly Token[]): string {
  const letters = text.split('');
  for (const { place } of numbers) letters[text.indexOf(',', (place.column ?? 1) - 1)] = '.';
  return letters.join('');
}

function isNews(known: readonly Token[], word: Token): boolean {
  return known.length === 0 || (known.length === 1 && !mayBeThousand(word));
}

function mayBeThousand({ text }: Token): boolean {
  return THOUSAND_OR_DECIMAL.test(plainMinus(text));
}

/** A title such as `Steel 1.4301` says nothing of how the numbers are written. */
function isMostlyNumbers(words: readonly Token[]): boolean {
  const numbers = words.filter(({ text }) => /^[+-]?\.?\d/.test(plainMinus(text)));
  return 2 * numbers.length > words.length;
}

function firstWithPoint(source: Source, end: number): Token | undefined {
  for (let row = 0; row < end; row++) {
    const cells = source.lines[row].includes('.') ? cellsOf(source, row) : [];
    const found = cells.find(({ text }) => text.includes('.') && parseNumber(text) !== undefined);
    if (found && isMostlyNumbers(cells)) return found;
  }
  return undefined;
}

function refuseSpacedThousands(source: Source, row: number): void {
  const match = GROUPED_BY_SPACE.exec(source.lines[row]);
  if (!match || !isMostlyNumbers(cellsOf(source, row))) return;
  throw thousandsError({
    text: match[0],
    place: placeIn(source, row, match.index, match[0].length),
  });
}

/** Brackets may enclose a row, but round one number they are a spreadsheet's way to write a minus. */
function refuseBracketed(source: Source, row: number): void {
  const match = /(?<![^\s,;"])\(\d+(?:[.,]\d+)?\)/.exec(source.lines[row]);
  if (!match || match[0] === source.lines[row].trim()) return;
  const cells = cellsOf(source, row);
  if (cells.length === 0 || cells.some(({ text }) => /^\p{L}/u.test(text))) return;
  const place = placeIn(source, row, match.index, match[0].length);
  throw new InputError(
    `${quote(match[0])} could be a negative number`,
    place,
    'Write a minus, or leave out the brackets.',
  );
}

function thousandsError({ text, place }: Token): InputError {
  const hint = 'Save the numbers with no mark for thousands.';
  return new InputError(`${quote(text)} seems to have a mark for thousands`, place, hint);
}

/** `1,500` is 1.5 only if some other number shows that commas are decimal here, and none has a point. */
export function refuseDoubtfulCommas(withComma: readonly Token[], withPoint?: Token): void {
  const [{ text, place }] = withComma;
  if (withPoint) {
    const reason = `${quote(text)} has a comma, but line ${withPoint.place.line} has a decimal point`;
    throw new InputError(reason, place, 'Use one decimal mark, and no mark for thousands.');
  }
  if (!withComma.every(mayBeThousand)) return;
  throw new InputError(
    `the comma in ${quote(text)} could be a decimal comma or a mark for thousands`,
    place,
    `Write ${text.replace(',', '.')} or ${text.replace(',', '')}.`,
  );
}

/**
 * A table as a reader of scripts can take it: with decimal points, spaces for semicolons and for the
 * quotes round a word, and no headings. A row such as `L 0 0 1 1` is not a heading.
 */
export function asPlainRows(given: Source): Source {
  const source = withDecimalPoints(given);
  const lines = source.lines.map(withSpaces);
  for (let row = 0; row < lines.length; row++) {
    const cells = cellsOf(source, row);
    if (cells.length === 0) continue;
    const isKeyed =
      /^param$/i.test(cells[0].text) ||
      (cells.length > 1 && parseNumber(cells[1].text) !== undefined);
    if (isKeyed || source.lines[row].includes('${') || !isHeading(cells)) break;
    lines[row] = '';
  }
  return { file: source.file, lines };
}

function withSpaces(text: string): string {
  if (/^sep=.\s*$/.test(text)) return '';
  const marks = /",|,"/.test(text) ? /[,;]/g : /;/g;
  return text.replace(marks, ' ').replace(/"([^\s"]*)"/g, ' $1 ');
}
