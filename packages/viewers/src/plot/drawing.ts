// A picture as a list of marks, which `pixels` paints and `svg` writes.
import { createRequire } from 'node:module';
import type { SKRSContext2D } from '@napi-rs/canvas';
import { createCanvas, GlobalFonts } from './rasteriser.ts';

/** Pixels to a unit of the layout. Pictures are sharp on dense screens and in print. */
export const DENSITY = 1.5;
const FAMILY = 'Fieldline Sans';

export type Point2 = readonly [number, number];
export type Lines = readonly (readonly Point2[])[];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface TextMark {
  readonly kind: 'text';
  readonly text: string;
  readonly at: Point2;
  readonly size: number;
  readonly align: 'left' | 'center' | 'right';
  readonly upward: boolean;
  /** The width that it is squeezed into, if it is too long. */
  readonly squeezed: number | undefined;
}

/** Loops filled by their winding number. */
export interface Area {
  readonly colour: string;
  readonly loops: Lines;
}

export interface ImageMark {
  readonly kind: 'image';
  readonly left: number;
  readonly top: number;
  /** In pixels, each of red, green, blue and opacity. */
  readonly pixels: {
    readonly width: number;
    readonly height: number;
    readonly data: Uint8ClampedArray;
  };
  /** The same as shapes, where that can be done. */
  readonly areas?: () => readonly Area[];
}

export type Mark =
  | TextMark
  | ImageMark
  | {
      readonly kind: 'lines';
      readonly lines: Lines;
      readonly colour: string;
      readonly width: number;
    }
  | {
      readonly kind: 'dots';
      readonly points: readonly Point2[];
      readonly colour: string;
      readonly radius: number;
    }
  | { readonly kind: 'box'; readonly box: Box; readonly colour: string }
  | { readonly kind: 'clipped'; readonly box: Box; readonly marks: readonly Mark[] };

/** On white. Lengths are in layout units, and later marks lie on top. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly marks: Mark[];
}

export function newDrawing(width: number, height: number): Drawing {
  return { width, height, marks: [] };
}

export function sizeInPixels({ width, height }: Drawing): [number, number] {
  return [Math.round(width * DENSITY), Math.round(height * DENSITY)];
}

let hasFont = false;

/** The font travels with the program. */
export function fontOf(size: number): string {
  if (!hasFont) {
    const font = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
    GlobalFonts.registerFromPath(font, FAMILY);
    hasFont = true;
  }
  return `${size}px "${FAMILY}"`;
}

let ruler: SKRSContext2D | undefined;

export function textWidth(text: string, size = 13): number {
  const font = fontOf(size);
  ruler ??= createCanvas(1, 1).getContext('2d');
  ruler.font = font;
  return ruler.measureText(text).width;
}

export interface TextStyle extends Partial<Pick<TextMark, 'size' | 'align' | 'upward'>> {
  readonly maxWidth?: number;
}

/** Text centred vertically on `y`. One that is too long is set smaller, and then squeezed. */
export function drawText(
  { marks }: Drawing,
  given: string,
  x: number,
  y: number,
  { size = 13, align = 'center', upward = false, maxWidth = Infinity }: TextStyle = {},
): void {
  // XML cannot hold these, and no font shows them.
  const text = given.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
  const fit = Math.min(1, maxWidth / textWidth(text, size));
  const squeezed = fit < 0.7 ? maxWidth : undefined;
  marks.push({
    kind: 'text',
    text,
    at: [x, y],
    size: size * Math.max(0.7, fit),
    align,
    upward,
    squeezed,
  });
}

/** Strokes each list of points as one line, which a NaN breaks. */
export function drawLines(
  { marks }: Drawing,
  given: Iterable<readonly Point2[]>,
  colour: string,
  width: number,
): void {
  const lines: (readonly Point2[])[] = [];
  for (const line of given) {
    let start = 0;
    for (let at = 0; at <= line.length; at++) {
      if (at < line.length && !Number.isNaN(line[at][0] + line[at][1])) continue;
      if (at - start > 1) lines.push(at - start === line.length ? line : line.slice(start, at));
      start = at + 1;
    }
  }
  if (lines.length > 0) marks.push({ kind: 'lines', lines, colour, width });
}

export function drawDots(
  { marks }: Drawing,
  given: readonly Point2[],
  colour: string,
  radius: number,
): void {
  marks.push({
    kind: 'dots',
    points: given.filter(([x, y]) => !Number.isNaN(x + y)),
    colour,
    radius,
  });
}

export function fillBox({ marks }: Drawing, box: Box, colour: string): void {
  marks.push({ kind: 'box', box, colour });
}

export function rimOf({ left, top, width, height }: Box): Point2[] {
  return [
    [left, top],
    [left + width, top],
    [left + width, top + height],
    [left, top + height],
    [left, top],
  ];
}

/** What `draw` adds is confined to a box. */
export function inside({ marks }: Drawing, box: Box, draw: () => void): void {
  const start = marks.length;
  draw();
  marks.push({ kind: 'clipped', box, marks: marks.splice(start) });
}
