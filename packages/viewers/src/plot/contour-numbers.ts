// The values of contour lines, written on the lines.
import { brief } from '@fieldline/script';
import { drawText, textWidth, type Box, type Drawing, type Lines, type Point2 } from './drawing.ts';

export interface DrawnContour {
  readonly level: number;
  readonly lines: Lines;
}

const SIZE = 10;
/** A number is put as near to the middle of the frame as this much room from the others allows. */
const ROOM = 14;

/** Enough figures to tell each level from the next. */
function digitsFor(levels: readonly number[]): number {
  let digits = 3;
  while (
    digits < 12 &&
    new Set(levels.map((level) => brief(level, digits))).size < new Set(levels).size
  )
    digits++;
  return digits;
}

function overlap(a: Box, b: Box, gap: number): boolean {
  const across = Math.max(a.left - b.left - b.width, b.left - a.left - a.width);
  return Math.max(across, a.top - b.top - b.height, b.top - a.top - a.height) < gap;
}

function holds(frame: Box, { left, top, width, height }: Box): boolean {
  const [across, down] = [left - frame.left, top - frame.top];
  return Math.min(across, down, frame.width - across - width, frame.height - down - height) >= 0;
}

/** One number for each level, but for those that have no room. */
export function drawContourNumbers(
  drawing: Drawing,
  frame: Box,
  contours: readonly DrawnContour[],
): void {
  const digits = digitsFor(contours.map(({ level }) => level));
  const offCentre = ([x, y]: Point2): number =>
    Math.hypot(x - frame.left - frame.width / 2, y - frame.top - frame.height / 2);
  const taken: Box[] = [];
  for (const { level, lines } of contours) {
    const text = brief(level, digits);
    const [width, height] = [textWidth(text, SIZE) + 4, SIZE + 2];
    const box = lines
      .flatMap(([[x0, y0], [x1, y1]]) =>
        [0.5, 0.1, 0.9].map((share): Point2 => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]),
      )
      .sort((a, b) => offCentre(a) - offCentre(b))
      .map(([x, y]): Box => ({ left: x - width / 2, top: y - height / 2, width, height }))
      .find((own) => holds(frame, own) && !taken.some((other) => overlap(own, other, ROOM)));
    if (!box) continue;
    taken.push(box);
    drawing.marks.push({ kind: 'box', box, colour: 'white' });
    drawText(drawing, text, box.left + width / 2, box.top + height / 2, { size: SIZE });
  }
}
