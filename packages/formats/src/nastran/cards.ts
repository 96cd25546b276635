// The entries of NASTRAN bulk data, in small, large and free field.
import { quote } from '@fieldline/script';
import type { Scanner } from '../meshes/scanner.ts';

export interface Card {
  /** In capitals, without the star of a large field or meshio's _ for a quadratic solid. */
  readonly name: string;
  /** From field 2 on, through all continuations. A blank one is empty. */
  readonly fields: string[];
  readonly mark: number;
}

/** Ends at ENDDATA, which `needsEnd` demands. Errors point at the card last given. */
export function* readCards(
  scanner: Scanner,
  needsEnd: boolean,
  onComment: (text: string) => void,
): Generator<Card> {
  let card: Card | undefined;
  let awaited = '';
  while (!scanner.isExhausted()) {
    const whole = scanner.restOfLine();
    if (whole.startsWith('$')) onComment(whole.trimEnd());
    const line = whole.replace(/\$.*/, '').trimEnd();
    if (line === '') continue;
    const { first, fields, last } = splitLine(line);
    if (/^[+*]|^$/.test(first)) {
      if (!card) throw scanner.error('this line continues no entry');
      if (first.length > 1 && awaited.length > 1 && first.slice(1) !== awaited.slice(1))
        throw scanner.error(
          `expected the continuation ${quote(awaited)}`,
          'Put each continuation after its entry.',
        );
      for (const field of fields) card.fields.push(field);
    } else {
      const mark = scanner.mark();
      if (card) yield blamed(scanner, card);
      if (/^\s*ENDDATA/i.test(line)) return;
      card = {
        name: /^\s*INCLUDE/i.test(line) ? 'INCLUDE' : first.replace(/_?\s*\*?$/, ''),
        fields,
        mark,
      };
    }
    awaited = last;
  }
  if (needsEnd) throw scanner.cutShort('it ends before ENDDATA');
  if (card) yield blamed(scanner, card);
}

function blamed(scanner: Scanner, card: Card): Card {
  scanner.blame(card.mark);
  return card;
}

function splitLine(line: string): { first: string; fields: string[]; last: string } {
  const isFree = line.slice(0, 72).includes(',');
  const text = line.includes('\t') && !isFree ? withoutTabs(line) : line;
  const [head, ...rest] = isFree ? text.split(',') : [text.slice(0, 8)];
  const first = head.trim().toUpperCase();
  const count = first.includes('*') ? 4 : 8;
  const width = 64 / count;
  const field = (at: number): string =>
    (isFree
      ? (rest[at] ?? '')
      : text.slice(8 + width * at, Math.min(80, 8 + width * (at + 1)))
    ).trim();
  // A free line may run on with data in place of a continuation mark.
  const runsOn = isFree && (rest.length > count + 1 || /^[\d.-]/.test(field(count)));
  const length = runsOn ? count * Math.ceil(rest.length / count) : count;
  const fields: string[] = [];
  for (let at = 0; at < length; at++) fields.push(field(at));
  return { first, fields, last: runsOn ? '' : field(count).toUpperCase() };
}

function withoutTabs(line: string): string {
  return line
    .split('\t')
    .reduce((text, piece) => text.padEnd(8 * Math.floor(text.length / 8) + 8) + piece);
}

/** The letter of an exponent may be left out: `1.5-3`. A blank is 0. */
export function realOf(scanner: Scanner, field = ''): number {
  return scanner.numberIn(field.replace(/(?<=[\d.])(?=[+-]\d+$)/, 'e') || '0', 'a real number');
}

export function integerOf(scanner: Scanner, field = ''): number {
  return scanner.integerIn(field || '0', 'a whole number');
}
