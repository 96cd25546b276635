import { extentOfSheet, forEachTriangle, meansAtCorners, type Sheet } from './sheet.ts';

export interface Contour {
  readonly level: number;
  /** x, y and z of both ends of each piece. */
  readonly segments: number[];
}

/** `levels` are the values themselves, or how many to space evenly inside `range`. */
export function contoursOf(
  sheet: Sheet,
  levels: number | readonly number[],
  [low, high]: readonly [number, number],
): Contour[] {
  const values =
    typeof levels === 'number'
      ? Array.from({ length: levels }, (_, at) => low + ((high - low) * (at + 0.5)) / levels)
      : levels;
  const contours = values.map((level): Contour => ({ level, segments: [] }));
  forEachTriangle(withSlopes(sheet), (...triangle) => {
    const least = Math.min(triangle[0][3], triangle[1][3], triangle[2][3]);
    const most = Math.max(triangle[0][3], triangle[1][3], triangle[2][3]);
    for (const { level, segments } of contours) {
      if (level < least || level >= most) continue;
      triangle.forEach((from, at) => {
        const to = triangle[(at + 1) % 3];
        if (from[3] > level === to[3] > level) return;
        const share = (level - from[3]) / (to[3] - from[3]);
        for (let axis = 0; axis < 3; axis++)
          segments.push(from[axis] + share * (to[axis] - from[axis]));
      });
    }
  });
  return contours;
}

/** No line would cross a polygon that has one value. If all are so, the corners take their means. */
function withSlopes(sheet: Sheet): Sheet {
  const { corners, ends } = sheet;
  const [low, high] = extentOfSheet(sheet, 3);
  const isStepped = ends.every((end, polygon) => {
    for (let at = (ends[polygon - 1] ?? 0) + 7; at < end; at += 4)
      if (Math.abs(corners[at] - corners[at - 4]) > 1e-9 * (high - low)) return false;
    return true;
  });
  if (!isStepped) return sheet;
  const means = meansAtCorners(sheet);
  return { ...sheet, corners: corners.map((part, at) => (at % 4 === 3 ? means[at >> 2] : part)) };
}
