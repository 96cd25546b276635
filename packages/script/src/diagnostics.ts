/** Where in the user's input something stands. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** How many characters to underline. */
  readonly length?: number;
  /** The whole line, as the user wrote it. */
  readonly text?: string;
}

/** Receives a doubt about the input that does not stop the run. */
export type Warn = (message: string, place?: Place) => void;

/** Bad input: the user can mend it. A tool that ends with this exits 2. */
export class InputError extends Error {
  readonly reason: string;
  readonly place: Place | undefined;
  readonly hint: string | undefined;

  constructor(reason: string, place?: Place, hint?: string) {
    super(formatDiagnostic(reason, place, hint));
    this.name = 'InputError';
    this.reason = reason;
    this.place = place;
    this.hint = hint;
  }
}

const SHOWN_WIDTH = 160;

/** `file:line:column: reason`, on one line. */
export function locate(reason: string, place?: Place): string {
  if (!place) return printable(reason);
  const position = [place.file, place.line, place.column].filter((part) => part !== undefined);
  return printable(`${position.join(':')}: ${reason}`);
}

/** The located reason, the line with the fault underlined, and the way out. */
export function formatDiagnostic(reason: string, place?: Place, hint?: string): string {
  const lines = [locate(reason, place)];
  if (place?.text !== undefined && place.line !== undefined) {
    const gutter = `  ${place.line} | `;
    const fault = (place.column ?? 1) - 1;
    const from = fault < SHOWN_WIDTH - 20 ? 0 : fault - SHOWN_WIDTH / 2;
    const carets = Math.max(1, Math.min(place.length ?? 1, from + SHOWN_WIDTH - fault));
    lines.push(gutter + printable(place.text.slice(from, from + SHOWN_WIDTH)));
    lines.push(' '.repeat(gutter.length + fault - from) + '^'.repeat(carets));
  }
  if (hint) lines.push(`  ${printable(hint)}`);
  return lines.join('\n');
}

/** Control characters become spaces, so that a user's text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** A user's word in quotes, cut short if it is very long. */
export function quote(text: string, limit = 60): string {
  return `"${text.length > limit ? `${text.slice(0, limit - 3)}...` : text}"`;
}

/** A number for a message or a listing: at most `digits` significant figures, no padding. */
export function brief(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e10) ? rounded.toExponential() : String(rounded);
}

/** A position for a message: `(1, 2.5, 3)`. */
export function briefPoint(point: readonly number[]): string {
  return `(${point.map((coordinate) => brief(coordinate)).join(', ')})`;
}

/** `1 node`, `890,847 nodes`. */
export function counted(count: number, noun: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${noun}${count === 1 ? '' : 's'}`;
}
