// A drawing as SVG. The canvas library's own SVG breaks text into words and ligatures, which cannot be edited or searched.
import { markup } from '../report/html.ts';
import { INK } from './colours.ts';
import {
  DENSITY,
  sizeInPixels,
  type Box,
  type Drawing,
  type ImageMark,
  type Lines,
  type Mark,
  type TextMark,
} from './drawing.ts';
import { pngOf } from './pixels.ts';

const ANCHORS = { left: 'start', center: 'middle', right: 'end' } as const;
/** From the middle of a line of text down to its baseline, as a share of its size. */
const BASELINE = 0.35;
/** Areas that touch overlap by this much, or smoothing would leave a pale seam between them. */
const SEAM = 0.4;
/** XML readers limit the length of an attribute. */
const LINES_IN_PATH = 2000;

export function svgOf(drawing: Drawing): Buffer {
  const [width, height] = sizeInPixels(drawing);
  const whole = { left: 0, top: 0, width: width / DENSITY, height: height / DENSITY };
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}"` +
      ` viewBox="0 0 ${short(whole.width)} ${short(whole.height)}" font-family="DejaVu Sans, Verdana, sans-serif"` +
      ' stroke-linejoin="round" stroke-linecap="round">',
    `<rect ${placeOf(whole)} fill="white"/>`,
    ...drawing.marks.map((mark, at) => elementOf(mark, `clip${at}`)),
    '</svg>\n',
  ];
  return Buffer.from(lines.join('\n'));
}

function elementOf(mark: Mark, id: string): string {
  switch (mark.kind) {
    case 'text':
      return textOf(mark);
    case 'image':
      return imageOf(mark);
    case 'lines':
      return strokesOf(mark.lines, mark.colour, mark.width);
    case 'dots': {
      const dots = mark.points.map(
        ([x, y]) => `<circle cx="${short(x)}" cy="${short(y)}" r="${short(mark.radius)}"/>`,
      );
      return `<g fill="${mark.colour}">${dots.join('')}</g>`;
    }
    case 'box':
      return `<rect ${placeOf(mark.box)} fill="${mark.colour}"/>`;
    case 'clipped': {
      const inner = mark.marks.map((own, at) => elementOf(own, `${id}-${at}`)).join('\n');
      return `<clipPath id="${id}"><rect ${placeOf(mark.box)}/></clipPath>\n<g clip-path="url(#${id})">\n${inner}\n</g>`;
    }
  }
}

function textOf({ text, at: [x, y], size, align, upward, squeezed }: TextMark): string {
  const turn = upward ? ` transform="rotate(-90 ${short(x)} ${short(y)})"` : '';
  const squeeze = squeezed
    ? ` textLength="${short(squeezed)}" lengthAdjust="spacingAndGlyphs"`
    : '';
  const place = `x="${short(x)}" y="${short(y + BASELINE * size)}" text-anchor="${ANCHORS[align]}"`;
  return `<text ${place} font-size="${short(size)}" fill="${INK}"${turn}${squeeze}>${markup`${text}`.text}</text>`;
}

function imageOf(mark: ImageMark): string {
  const { left, top, pixels, areas } = mark;
  if (areas)
    return areas()
      .map(
        ({ colour, loops }) =>
          `<path fill="${colour}" stroke="${colour}" stroke-width="${SEAM}" d="${pathOf(loops, 'Z')}"/>`,
      )
      .join('\n');
  const size = { width: pixels.width / DENSITY, height: pixels.height / DENSITY };
  const png = pngOf({ ...size, marks: [{ ...mark, left: 0, top: 0 }] });
  return `<image ${placeOf({ left, top, ...size })} xlink:href="data:image/png;base64,${png.toString('base64')}"/>`;
}

function strokesOf(lines: Lines, colour: string, width: number): string {
  // SVG 1.1 has no `rgba()`.
  const [, channels, opacity] = /^rgba\((.*), (.*)\)$/.exec(colour) ?? [];
  const stroke = channels ? `stroke="rgb(${channels})" opacity="${opacity}"` : `stroke="${colour}"`;
  const paths = Array.from(
    { length: Math.ceil(lines.length / LINES_IN_PATH) },
    (_, at) =>
      `<path d="${pathOf(lines.slice(at * LINES_IN_PATH, (at + 1) * LINES_IN_PATH), '')}"/>`,
  );
  return `<g fill="none" ${stroke} stroke-width="${short(width)}">${paths.join('\n')}</g>`;
}

function placeOf({ left, top, width, height }: Box): string {
  return `x="${short(left)}" y="${short(top)}" width="${short(width)}" height="${short(height)}"`;
}

function pathOf(lines: Lines, ending: string): string {
  return lines
    .map((line) => `M${line.map(([x, y]) => `${short(x)},${short(y)}`).join(' ')}${ending}`)
    .join('');
}

function short(value: number): number {
  return Math.round(100 * value) / 100;
}
