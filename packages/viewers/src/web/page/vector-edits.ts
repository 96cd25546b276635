// Edits that take whole vectors: arcs to lines, and a vector from one region to another.
import { valueOf, type Span } from './sections.ts';
import { indentAt, lineOf, pointsOnArc, sweepOf, vectorsIn } from './vectors.ts';

const LEAST_DEGREES = 0.1;

/** Each arc of a section becomes equal chords, of at most `degrees`. */
export function withArcsAsLines(lines: readonly string[], span: Span, degrees: number): string[] {
  if (!(degrees >= LEAST_DEGREES))
    throw new Error(`The arc step is at least ${LEAST_DEGREES} degrees.`);
  const arcs = vectorsIn(lines, span).filter(({ centre }) => centre);
  if (arcs.length === 0)
    throw new Error('There is no arc here that is written with plain numbers.');
  return arcs.reduceRight(
    (text, arc) => {
      const count = Math.max(
        1,
        Math.ceil((Math.abs(sweepOf(arc)) * 180) / Math.PI / degrees - 1e-6),
      );
      const points = [arc.start, ...pointsOnArc(arc, count).slice(1, -1), arc.end];
      const chords = points
        .slice(1)
        .map((end, at) =>
          lineOf({ start: points[at], end, flags: arc.flags }, indentAt(lines, arc.row)),
        );
      return text.toSpliced(arc.row, 1, ...chords);
    },
    [...lines],
  );
}

/** Whether a region's vectors are not where their numbers say. */
export function isDisplaced(lines: readonly string[], span: Span): boolean {
  return ['XShift', 'YShift', 'Rotate'].some((key) => valueOf(lines, span, key));
}

/** Puts the vector on `row` into another region as it is written, parameters and all. */
export function withVectorIn(
  lines: readonly string[],
  row: number,
  target: Span,
  isMoved: boolean,
): string[] {
  const text = lines.toSpliced(
    target.last,
    0,
    `${indentAt(lines, target.first)}  ${lines[row].trim()}`,
  );
  return isMoved ? text.toSpliced(row < target.last ? row : row + 1, 1) : text;
}
