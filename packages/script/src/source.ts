import { counted, InputError, type Place } from './diagnostics.ts';

const MAX_LINE_LENGTH = 10_000;
const MAX_SCRIPT_WORDS = 2_000_000;

/** A decoded text file. */
export interface Source {
  /** The name to show in messages. */
  readonly file: string;
  readonly lines: readonly string[];
  /** The lines as the user typed them, if `lines` has other characters in the same columns. */
  readonly typed?: readonly string[];
}

export function sourceFromText(file: string, text: string): Source {
  // DOS editors end a file with Ctrl-Z; joining files leaves byte-order marks inside.
  const end = text.indexOf('\u001a');
  const content = (end < 0 ? text : text.slice(0, end)).replaceAll('\ufeff', '');
  return { file, lines: content.split(/\r{0,8}\n|\r/) };
}

export function sourceFromBytes(file: string, bytes: Uint8Array): Source {
  const text = decodeText(bytes);
  if (text.includes('\0')) {
    throw new InputError('this is not a text file', { file }, 'Save it as plain text (UTF-8).');
  }
  if (text.startsWith('{\\rtf')) {
    throw new InputError('this is a rich-text file', { file }, 'Save it as plain text (UTF-8).');
  }
  return sourceFromText(file, text);
}

/** UTF-16 with or without a byte-order mark, else UTF-8 if it is valid, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
    // Without `stream`, Node 20 reads this encoding as Latin-1 and loses the dashes and quotes.
    return new TextDecoder('windows-1252').decode(bytes.subarray(start), { stream: true });
  }
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 256);
  const zeros = [0, 0];
  for (let i = 0; i < 2 * pairs; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] <= pairs / 10) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] <= pairs / 10) return 'utf-16be';
  return undefined;
}

/** A reader holds a few hundred bytes for each word, or sign that stands alone. */
export function requireFewWords(source: Source): void {
  const word = /[^\s,/;:=()]+[,/:=()]?|\S/g;
  for (let row = 0, words = 0; row < source.lines.length; row++) {
    while (word.test(source.lines[row])) words++;
    if (words <= MAX_SCRIPT_WORDS) continue;
    const reason = `a script has at most ${counted(MAX_SCRIPT_WORDS, 'word')}`;
    throw new InputError(reason, placeIn(source, row));
  }
}

export function requireShortLine(source: Source, row: number, limit = MAX_LINE_LENGTH): void {
  if (source.lines[row].length <= limit) return;
  const reason = `the line is longer than ${counted(limit, 'character')}`;
  throw new InputError(reason, placeIn(source, row));
}

/** The place of `length` characters that start at a zero-based row and offset. */
export function placeIn(source: Source, row: number, offset = 0, length?: number): Place {
  const text = (source.typed ?? source.lines)[row] ?? '';
  return {
    file: source.file,
    line: row + 1,
    column: offset + 1,
    length: length ?? text.trimEnd().length - offset,
    text,
  };
}
