// Edits to the Part or Region sections of a geometry script. They work on its lines, and leave every
// line that they have no business with, comments included, as it was.

/** The lines `first` to `last` of a script, counted from 0: a section, from its opening to its End. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

const OPENING = /^\s*(?:part|region|image|dxf)\b/i;
const INDENT = '  ';

export function wordsOf(line: string): string[] {
  return /^\s*\*/.test(line) ? [] : (line.match(/"[^"]*"|(?:\$\{[^}]*\}|[^\s,:=()])+/g) ?? []);
}

function startsWith(line: string, word: string): boolean {
  return wordsOf(line)[0]?.toLowerCase() === word.toLowerCase();
}

/** A part's own End is the last before the next part, since its outline has one too. */
export function spanAt(lines: readonly string[], first: number): Span {
  const isPart = startsWith(lines[first], 'Part');
  let last = first;
  for (let row = first + 1; row < lines.length; row++) {
    if (
      startsWith(lines[row], 'EndFile') ||
      (isPart ? startsWith(lines[row], 'Part') : OPENING.test(lines[row]))
    )
      break;
    if (!startsWith(lines[row], 'End')) continue;
    last = row;
    if (!isPart) break;
  }
  return { first, last };
}

function rowOf(lines: readonly string[], { first, last }: Span, key: string): number {
  return lines.findIndex((line, row) => row > first && row < last && startsWith(line, key));
}

/** What follows a command of the section; empty if it has none. */
export function valueOf(lines: readonly string[], span: Span, key: string): string {
  return wordsOf(lines[rowOf(lines, span, key)] ?? '')
    .slice(1)
    .join(' ');
}

/** An empty value takes the command out. */
export function withValue(
  lines: readonly string[],
  span: Span,
  key: string,
  value: string,
): string[] {
  const row = rowOf(lines, span, key);
  const indent = /^\s*/.exec(lines[row] ?? INDENT)?.[0] ?? '';
  const text = value.trim() ? [`${indent}${key} ${value.trim()}`] : [];
  return row < 0 ? lines.toSpliced(span.last, 0, ...text) : lines.toSpliced(row, 1, ...text);
}

/** A number, or a `${}`, plus a number. */
export function plus(word: string | undefined, amount: number): string {
  if (amount === 0) return word ?? '0';
  const value = Number(word ?? 0);
  if (Number.isFinite(value)) return String(Number((value + amount).toPrecision(12)));
  return `\${${word?.replace(/^\$\{(.*)\}$/, '$1')} ${amount < 0 ? '-' : '+'} ${Math.abs(amount)}}`;
}

export function moved(lines: readonly string[], span: Span, by: readonly number[]): string[] {
  if (startsWith(lines[span.first], 'Part')) {
    const shift = wordsOf(valueOf(lines, span, 'Shift'));
    return withValue(
      lines,
      span,
      'Shift',
      by.map((amount, axis) => plus(shift[axis], amount)).join(' '),
    );
  }
  return ['XShift', 'YShift'].reduce<string[]>(
    (text, key, axis) => {
      const own = spanAt(text, span.first);
      return by[axis]
        ? withValue(text, own, key, plus(valueOf(text, own, key) || undefined, by[axis]))
        : text;
    },
    [...lines],
  );
}

/** Comments above a section may be about more than it, so they stay. */
export function without(lines: readonly string[], { first, last }: Span): string[] {
  return lines.toSpliced(first, last - first + (lines[last + 1]?.trim() === '' ? 2 : 1));
}

/** Puts a section after `span`, with a blank line between. */
export function withSection(
  lines: readonly string[],
  { last }: Span,
  section: readonly string[],
): string[] {
  return lines.toSpliced(last + 1, 0, '', ...section);
}

/** The copy has no name or number of its own, which would clash. */
export function withCopy(lines: readonly string[], span: Span): string[] {
  const [opening, ...body] = lines.slice(span.first, span.last + 1);
  const isPart = startsWith(opening, 'Part');
  const heading = isPart ? 'Part' : `Region${/\bfill\b/i.test(opening) ? ' Fill' : ''}`;
  return withSection(lines, span, [
    heading,
    ...body.filter((line) => !isPart || !startsWith(line, 'Name')),
  ]);
}

/** `earlier` lies wholly before `later`. Each takes the comments just above it along. */
export function swapped(lines: readonly string[], earlier: Span, later: Span): string[] {
  const [a, b] = [earlier, later].map(({ first }) => {
    while (/^\s*\*/.test(lines[first - 1] ?? '')) first--;
    return first;
  });
  const piece = (from: number, to?: number): string[] => lines.slice(from, to);
  return [
    ...piece(0, a),
    ...piece(b, later.last + 1),
    ...piece(earlier.last + 1, b),
    ...piece(a, earlier.last + 1),
    ...piece(later.last + 1),
  ];
}

/** The lines of a part's outline, from its Type line to the End of that block; undefined if it has none. */
export function outlineOf(lines: readonly string[], span: Span): Span | undefined {
  const first = rowOf(lines, span, 'Type');
  if (!/^(?:extrusion|turning|neon)$/i.test(wordsOf(lines[first] ?? '')[1] ?? '')) return undefined;
  const last = lines.findIndex((line, row) => row > first && startsWith(line, 'End'));
  return last > first && last < span.last ? { first, last } : undefined;
}

/** Edits each of the sections that start on these lines, the last first, so that the others stay where they are. */
export function withEach(
  lines: readonly string[],
  starts: readonly number[],
  edit: (lines: readonly string[], span: Span) => string[],
): string[] {
  return starts
    .toSorted((a, b) => b - a)
    .reduce((text, first) => edit(text, spanAt(text, first)), [...lines]);
}
